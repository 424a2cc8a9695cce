import { expect, it, vi } from 'vitest';
import { cpuQuota } from '../../src/engine/device/cpu-quota.js';
import { coreCount } from '../../src/engine/device/platform.js';

const V1 = '4:memory:/docker/a\n2:cpu,cpuacct:/docker/a\n1:cpuset:/other\n0::/\n';

it.each<[string, string | undefined, Record<string, string>, number]>([
  ['no control groups', undefined, {}, Infinity],
  ['version 2 without a quota', '0::/\n', { 'cpu.max': 'max 100000\n' }, Infinity],
  ['version 2 in a container', '0::/\n', { 'cpu.max': '150000 100000\n' }, 1.5],
  ['a stricter ancestor', '0::/a/b\n', { 'a/cpu.max': '50000 100000\n', 'a/b/cpu.max': '400000 100000\n' }, 0.5],
  ['version 1 without a quota', V1, { 'cpu/cpu.cfs_quota_us': '-1\n', 'cpu/cpu.cfs_period_us': '100000\n' }, Infinity],
  ['version 1 in a container', V1, { 'cpu/cpu.cfs_quota_us': '200000\n', 'cpu/cpu.cfs_period_us': '100000\n' }, 2],
  [
    'version 1 on a host',
    V1,
    { 'cpu/docker/a/cpu.cfs_quota_us': '3000\n', 'cpu/docker/a/cpu.cfs_period_us': '1000\n' },
    3,
  ],
  ['a quota whose period is missing', V1, { 'cpu/cpu.cfs_quota_us': '200000\n' }, Infinity],
])('reads %s', (_, groups, files, cores) => {
  const readFile = (path: string): string => {
    const text = path === '/proc/self/cgroup' ? groups : files[path.replace('/sys/fs/cgroup/', '')];
    if (text === undefined) throw new Error('ENOENT');
    return text;
  };
  expect(cpuQuota(readFile)).toBe(cores);
});

it.each([
  ['50000', 1],
  ['250000', 3],
  ['max', 64],
])('gives a host of 64 cores with the quota %s its threads', (time, threads) => {
  const files = { '/proc/self/cgroup': '0::/\n', '/sys/fs/cgroup/cpu.max': `${time} 100000\n` };
  const host = { availableParallelism: () => 64, readFileSync: (path) => files[path] };
  const spy = vi.spyOn(process, 'getBuiltinModule').mockReturnValue(host);
  const count = coreCount();
  spy.mockRestore();
  expect(count).toBe(threads);
});
