export const apiOrigin = new URLSearchParams(location.search).get('api');

export function show(result) {
  document.querySelector('output').textContent = JSON.stringify(result);
}
