export default { test: { globals: true, include: ['*.page.js'], setupFiles: ['glassbox-gl/setup-page'] } };
