// Runs this folder's tests in one process, so that MinIO is started once.
import './arguments.js';
import './controls.js';
import './identity.js';
import './storage.js';
import './following.js';
import './scale.js';
import './folder.js';
