import { find } from './lib/dom.js';
import { showSource } from './lib/source.js';
import { mountDownload } from './views/download.js';
import { mountEvents } from './views/events.js';
import { mountPeople } from './views/people.js';
import { mountRetry } from './views/retry.js';
import { mountToken } from './views/token.js';
import { mountUpload } from './views/upload.js';

mountPeople(find('#people', HTMLElement));
mountUpload(find('#upload', HTMLElement));
mountDownload(find('#download', HTMLElement));
mountRetry(find('#retry', HTMLElement));
mountToken(find('#token', HTMLElement));
mountEvents(find('#events', HTMLElement));
document.querySelectorAll('.source').forEach(showSource);
