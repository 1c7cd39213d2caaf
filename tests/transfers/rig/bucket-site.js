// One test's own file, bucket and faults. README.md lists what a plan can hold.
import { randomUUID } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { S3 } from '@aws-sdk/client-s3';
import { Content, sha256 } from './content.js';

const NOTHING_STORED = new Set(['NoSuchKey', 'NoSuchUpload']);
const unlessAbsent = (error) => (NOTHING_STORED.has(error.name) ? {} : Promise.reject(error));

const KMS = {
  Rules: [
    {
      ApplyServerSideEncryptionByDefault: { SSEAlgorithm: 'aws:kms', KMSMasterKeyID: 'far-fetch' },
    },
  ],
};

/** Gives a function that waits until so many bytes have had their turn. */
function shareLink(bytesPerSecond) {
  let busyUntil = 0;
  return (bytes) => {
    busyUntil = Math.max(busyUntil, performance.now() - 20) + (bytes / bytesPerSecond) * 1000;
    return sleep(Math.max(0, busyUntil - performance.now()));
  };
}

export class BucketSite {
  /** The name of its bucket too. */
  id = `bucket-${randomUUID()}`;
  path = `/signers/${this.id}`;
  /** What the bucket has seen, but for preflights. */
  requests = [];
  /** What the signer was asked. */
  signed = [];
  isUnplugged = false;
  mostInFlight = 0;
  #rules = [];
  #open = new Set();

  constructor(plan, { folder, origin, otherOrigin, store }) {
    const { size, key = 'file.bin', rules = [], sameOrigin } = plan;
    Object.assign(this, { plan, store, pageOrigin: origin, target: { Bucket: this.id, Key: key } });
    this.addRules(rules);
    /** One link, which all its requests share. */
    this.pace = plan.bytesPerSecond && shareLink(plan.bytesPerSecond);
    this.folder = join(folder, this.id);
    this.content = new Content({ size, seed: 0 });
    this.s3 = new S3(store.config);
    /** Its URLs lead through the faults. */
    this.presigner = new S3({ ...store.config, endpoint: sameOrigin ? origin : otherOrigin });
  }

  async start() {
    const { stored, object, olderParts, kms, checksums } = this.plan;
    await mkdir(this.folder, { recursive: true });
    await this.s3.createBucket({ Bucket: this.id });
    if (kms)
      await this.s3.putBucketEncryption({
        Bucket: this.id,
        ServerSideEncryptionConfiguration: KMS,
      });
    if (object) await this.s3.putObject({ ...this.target, Body: Buffer.alloc(object) });
    if (olderParts) {
      const { UploadId, Parts } = await this.#begin(olderParts);
      await this.s3.completeMultipartUpload({
        ...this.target,
        UploadId,
        MultipartUpload: { Parts },
      });
    }
    if (stored) this.uploadId = (await this.#begin(stored, checksums && 'CRC32')).UploadId;
    if (this.plan.isGone) await this.act('abort-upload');
  }

  async #begin(stored, ChecksumAlgorithm) {
    const { UploadId } = await this.s3.createMultipartUpload({ ...this.target, ChecksumAlgorithm });
    const Parts = [];
    for (const [PartNumber, from, to, seed = 0] of stored) {
      const Body = Buffer.concat([...new Content({ seed }).chunks(from, to)]);
      const part = { ...this.target, UploadId, PartNumber, Body, ChecksumAlgorithm };
      Parts.push({ PartNumber, ETag: (await this.s3.uploadPart(part)).ETag });
    }
    return { UploadId, Parts };
  }

  addRules(rules) {
    this.#rules.push(...rules.map((rule) => ({ skip: 0, times: 1, ...rule })));
  }

  /** The first rule that is due. Those with `sign` are the signer's, and the others the bucket's. */
  takeRule({ operation, partNumber }, isSigner) {
    const fits = (rule) =>
      'sign' in rule === isSigner &&
      rule.operation === operation &&
      (rule.part ?? partNumber) === partNumber;
    const rule = this.#rules
      .filter(fits)
      .find((rule) => rule.skip-- <= 0 && (rule.always || rule.times > 0));
    if (rule) rule.times--;
    return rule ?? {};
  }

  /** Remembers a request until its answer is over, since a stalled one never ends by itself. */
  track(response) {
    this.#open.add(response);
    this.mostInFlight = Math.max(this.mostInFlight, this.#open.size);
    response.on('close', () => this.#open.delete(response));
  }

  async #uploads() {
    const { Bucket, Key: Prefix } = this.target;
    const { Uploads = [] } = await this.s3.listMultipartUploads({ Bucket, Prefix });
    return Uploads.map(({ UploadId }) => ({ ...this.target, UploadId }));
  }

  async act(action) {
    switch (action) {
      case 'abort-upload':
        for (const upload of await this.#uploads()) await this.s3.abortMultipartUpload(upload);
        return;
      case 'mend':
        this.#rules = [];
        this.plan = { ...this.plan, cors: undefined, ignoresMarker: false };
        return;
      case 'unplug':
        this.isUnplugged = true;
        for (const { socket } of this.#open) socket?.resetAndDestroy();
        return;
      case 'plug-in':
        this.isUnplugged = false;
        return;
      default:
        throw new Error(`No such action: ${action}`);
    }
  }

  get traffic() {
    const { requests, signed, mostInFlight } = this;
    return {
      requests,
      signed,
      mostInFlight,
      inFlight: this.#open.size,
      bytes: requests.reduce((sum, { bytes }) => sum + bytes, 0),
      faultsLeft: this.#rules.filter(({ times }) => times > 0).length,
    };
  }

  async report() {
    const { Body, ContentType } = await this.s3.getObject(this.target).catch(unlessAbsent);
    const object = Body ? { sha256: await sha256(Body), type: ContentType ?? '' } : null;
    const unfinished = [];
    for (const upload of await this.#uploads()) {
      const { Parts = [] } = await this.s3.listParts(upload).catch(unlessAbsent);
      unfinished.push({
        id: upload.UploadId,
        parts: [...new Set(Parts.map((part) => part.PartNumber))],
      });
    }
    return { ...this.traffic, object, unfinished, sha256: await sha256(this.content.chunks()) };
  }

  async close() {
    for (const response of this.#open) response.destroy();
    await this.act('abort-upload');
    await this.s3.deleteObject(this.target);
    // SeaweedFS keeps files open for each bucket. One that a late request has written to stays.
    await this.s3.deleteBucket({ Bucket: this.id }).catch(() => {});
    this.s3.destroy();
    await rm(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
