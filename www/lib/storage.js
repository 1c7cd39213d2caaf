/** This tab's storage, or `undefined` where the browser blocks it. */
export function tabStorage() {
  try {
    return sessionStorage;
  } catch {
    return undefined;
  }
}
