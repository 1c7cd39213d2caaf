// Only here to name the second page.
export default { build: { rolldownOptions: { input: ['index.html', 'slim.html'] } } };
