// It imports no client, so it serves every entry that has `upload()`.

export { UploadQueue } from '../uploads/queue.js';
