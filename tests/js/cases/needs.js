// Which rows this target can run.
import { has } from '../helpers/environment.js';
import { lookUp } from './keys.js';

const CAPABILITIES = {
  'throwing hooks': true,
  'chained options': false,
  signal: true,
  'a browser': has('a browser'),
  XMLHttpRequest: has('XMLHttpRequest'),
  'a server': has('Node'),
  cookies: has('a page'),
  'an unfinished 401': has('an unfinished 401'),
};

const CORE_OPTIONS = new Set(
  `baseURL dynamicOptions beforeSend afterSend errorHandler errorMsgTemplate headers URLParams
  queryFormat paramFormats formFormat pathParams cache signal timeout totalTimeout validateStatus
  maxResponseSize fetch data form json text files errorMsg errorMsgNoun globalBeforeSend globalAfterSend
  defaultOptionsUsed`.split(/\s+/),
);

function fitsCore({ client = {}, steps }) {
  const dynamic = typeof client.dynamicOptions === 'object' ? client.dynamicOptions : {};
  const options = [client, dynamic, ...steps.map((step) => step.options ?? {})];
  const usesOtherMethod = ({ call, start, read }) =>
    /^(upload|cancelUpload)\b/.test(call ?? start) || read === 'events' || read === 'ndjson';
  return (
    options.flatMap(Object.keys).every((name) => CORE_OPTIONS.has(name)) &&
    !steps.some(usesOtherMethod)
  );
}

export function unmetNeed(row) {
  const unmet = row.needs?.filter((need) => !lookUp(CAPABILITIES, need, `need of "${row.name}"`));
  if (unmet?.length > 0) return unmet[0];
  return has('the default entry') || fitsCore(row) ? undefined : 'the default entry';
}
