export const GET = ({ params }) =>
  Response.json(
    { ...params, id: crypto.randomUUID() },
    { status: params.name === 'missing' ? 404 : 200 },
  );
