import { mainJob } from './main-job.js';

/** Counts instances, by whichever of the three ways they are made. */
function countInstances() {
  const counter = { instances: 0 };
  const counted = (value) => {
    counter.instances += 1;
    return value;
  };
  const { Instance, instantiate, instantiateStreaming } = WebAssembly;
  Object.assign(WebAssembly, {
    Instance: new Proxy(Instance, { construct: (_, args) => counted(new Instance(...args)) }),
    instantiate: (...args) => instantiate(...args).then(counted),
    instantiateStreaming: (...args) => instantiateStreaming(...args).then(counted),
  });
  return counter;
}

/** Uses the slim entry too early, fails to load it once, and then loads it several times at once. */
export async function slimJob(slim, origin, source) {
  // Node's own fetch makes an instance when it is first used.
  await (await fetch(`${origin}/echo`)).text();
  const counter = countInstances();

  const client = new slim.FarFetch({ baseURL: origin });
  const early = await client.get('/echo').catch((error) => error);
  const failedLoad = await slim.init(`${origin}/missing.wasm`).catch((error) => error);
  await Promise.all([slim.init(source), slim.init(source), slim.init(source)]);
  await slim.init(source);

  return {
    early: early.message,
    failedLoad: failedLoad?.message,
    instances: counter.instances,
    earlyClientStatus: (await client.get('/echo')).status,
    result: await mainJob(slim, origin),
  };
}
