// Only here to name the other pages.
export default { build: { rolldownOptions: { input: ['index.html', 'core.html', 'slim.html'] } } };
