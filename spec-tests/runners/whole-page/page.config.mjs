export default {
  test: { globals: true, testTimeout: 30_000, include: ['*.page.js'], setupFiles: ['glassbox-gl/setup-page'] },
};
