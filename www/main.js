import { find } from './lib/dom.js';
import { ignoreRepeatClicks } from './lib/repeat-clicks.js';
import { showSources } from './lib/source.js';
import { mountBucket } from './views/bucket.js';
import { mountDownload } from './views/download.js';
import { mountEvents } from './views/events.js';
import { mountPeople } from './views/people.js';
import { mountResumable } from './views/resumable.js';
import { mountRetry } from './views/retry.js';
import { mountToken } from './views/token.js';
import { mountUpload } from './views/upload.js';

ignoreRepeatClicks(document.body);
mountPeople(find('#people', HTMLElement));
mountUpload(find('#upload', HTMLElement));
mountResumable(find('#resumable', HTMLElement));
mountDownload(find('#download', HTMLElement));
mountRetry(find('#retry', HTMLElement));
mountToken(find('#token', HTMLElement));
mountEvents(find('#events', HTMLElement));
await Promise.all([
  mountBucket(find('#bucket', HTMLElement)),
  showSources([...document.querySelectorAll('.source')]),
]);
