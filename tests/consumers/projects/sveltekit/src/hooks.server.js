const LET_THROUGH = { filterSerializedResponseHeaders: (name) => name === 'content-type' };

export const handle = ({ event, resolve }) =>
  resolve(event, event.url.searchParams.has('typed') ? LET_THROUGH : undefined);
