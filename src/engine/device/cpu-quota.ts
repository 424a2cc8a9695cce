/** The share of the processors that Linux's control groups allow. Node 20 counts the host's cores regardless. */

const ROOT = '/sys/fs/cgroup';

/** '/a/b' gives '', '/a' and '/a/b'. */
function withAncestors(path: string): string[] {
  const names = path.split('/').filter((name) => name !== '');
  return ['', ...names.map((_, index) => `/${names.slice(0, index + 1).join('/')}`)];
}

/** In cores, or `Infinity` if there is no quota. `readFile` throws for a file that is not there. */
export function cpuQuota(readFile: (path: string) => string): number {
  const read = (path: string): string => {
    try {
      return readFile(path);
    } catch {
      return '';
    }
  };
  const quotas: number[] = [];
  for (const [, controllers, path] of read('/proc/self/cgroup').matchAll(/^\d+:([^:]*):(.*)$/gm)) {
    // An ancestor's quota binds too, and a container sees its own group as the root.
    for (const group of withAncestors(path)) {
      if (controllers === '') {
        const [time, period] = read(`${ROOT}${group}/cpu.max`).split(' ');
        quotas.push(Number(time) / Number(period));
      } else if (controllers.split(',').includes('cpu')) {
        const setting = (name: string): number => Number(read(`${ROOT}/cpu${group}/cpu.cfs_${name}_us`));
        quotas.push(setting('quota') / setting('period'));
      }
    }
  }
  // No quota is written as "max" or as -1.
  return Math.min(...quotas.filter((quota) => quota > 0));
}
