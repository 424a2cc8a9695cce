const project = (name, include, setupFiles) => ({
  test: { name, include: [include], setupFiles, globals: true, testTimeout: 30_000 },
});

export default {
  test: {
    projects: [
      project('manual', 'manual/*.test.*', ['glassbox-gl/setup-page']),
      project('page', 'ten/page.ten.js', ['glassbox-gl/setup-page']),
      project('chromium', 'ten/chromium.ten.js', []),
    ],
  },
};
