/** Like Capacitor's, which takes any other object for data. */
export const sendsOnlyFiles = (fetch) => (url, init) =>
  fetch(
    url,
    init.body instanceof Blob && !(init.body instanceof File) ? { ...init, body: '{}' } : init,
  );
