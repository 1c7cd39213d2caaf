/**
 * @typedef {object} Details
 * @property {object} [query]
 * @property {object} [body]
 */

const REPO = '/repos/{owner}/{repo}';
const ISSUE = `${REPO}/issues/{issue_number}`;
const PULL = `${REPO}/pulls/{pull_number}`;

/**
 * Calls of GitHub's API: the method, the path, what is read from the JSON, and what is sent.
 * @type {[string, string, string, Details?][]}
 */
export const CALLS = [
  ['get', '/user', 'login'],
  ['get', '/users/{username}', 'avatar_url'],
  ['get', '/users/{username}/repos', 'at(0)?.name', { query: { sort: 'updated' } }],
  ['get', '/users/{username}/followers', 'at(0)?.login', { query: { per_page: 50 } }],
  ['get', '/orgs/{org}', 'public_repos'],
  ['get', '/orgs/{org}/members', 'at(0)?.id', { query: { role: 'admin' } }],
  ['get', '/orgs/{org}/teams', 'at(0)?.slug'],
  ['get', '/rate_limit', 'rate.remaining'],
  ['get', '/notifications', 'at(0)?.subject.title', { query: { all: true } }],
  ['get', '/gists', 'at(0)?.html_url', { query: { page: 2 } }],
  ['get', '/search/repositories', 'items.at(0)?.full_name', { query: { q: 'http' } }],
  ['get', '/search/code', 'total_count', { query: { q: 'fetch' } }],
  ['get', REPO, 'owner.login'],
  ['get', `${REPO}/branches`, 'at(0)?.commit.sha', { query: { protected: true } }],
  ['get', `${REPO}/commits`, 'at(0)?.commit.message', { query: { sha: 'main' } }],
  ['get', `${REPO}/commits/{ref}/status`, 'statuses.at(0)?.state'],
  ['get', `${REPO}/tags`, 'at(0)?.name'],
  ['get', `${REPO}/labels`, 'at(0)?.color'],
  ['get', `${REPO}/milestones`, 'at(0)?.title', { query: { state: 'open' } }],
  ['get', `${REPO}/issues`, 'at(0)?.user?.login', { query: { state: 'all', labels: 'bug' } }],
  ['get', ISSUE, 'title'],
  ['get', `${ISSUE}/comments`, 'at(0)?.body'],
  ['get', `${REPO}/pulls`, 'at(0)?.head.ref', { query: { base: 'main' } }],
  ['get', PULL, 'mergeable'],
  ['get', `${PULL}/files`, 'at(0)?.additions'],
  ['get', `${REPO}/releases/latest`, 'assets.at(0)?.size'],
  ['get', `${REPO}/actions/runs`, 'workflow_runs.at(0)?.status', { query: { branch: 'main' } }],
  ['get', `${REPO}/actions/runs/{run_id}/jobs`, 'jobs.at(0)?.conclusion'],
  ['post', '/user/repos', 'id', { body: { name: 'demo', private: true } }],
  ['post', '/gists', 'id', { body: { files: { 'a.txt': { content: 'a' } } } }],
  ['post', `${REPO}/issues`, 'number', { body: { title: 'A bug', labels: ['bug'] } }],
  ['post', `${ISSUE}/comments`, 'html_url', { body: { body: 'Thanks' } }],
  ['post', `${REPO}/labels`, 'id', { body: { name: 'docs', color: '00ff00' } }],
  ['post', `${REPO}/milestones`, 'number', { body: { title: '1.0' } }],
  ['post', `${REPO}/pulls`, 'number', { body: { head: 'fix', base: 'main', draft: true } }],
  ['post', `${PULL}/reviews`, 'state', { body: { event: 'APPROVE' } }],
  ['post', `${REPO}/releases`, 'upload_url', { body: { tag_name: 'v1' } }],
  ['post', `${REPO}/git/refs`, 'object.sha', { body: { ref: 'refs/heads/a', sha: 'abc' } }],
  ['post', `${REPO}/statuses/{sha}`, 'state', { body: { state: 'success' } }],
  ['patch', '/user', 'bio', { body: { bio: 'Hello' } }],
  ['patch', REPO, 'description', { body: { description: 'A demo' } }],
  ['patch', ISSUE, 'state', { body: { state: 'closed' } }],
  ['patch', PULL, 'title', { body: { title: 'A fix' } }],
  ['put', `${PULL}/merge`, 'merged', { body: { merge_method: 'squash' } }],
  ['put', `${REPO}/topics`, 'names', { body: { names: ['http'] } }],
  ['put', `${REPO}/contents/{path}`, 'commit.sha', { body: { message: 'Add', content: 'YQ==' } }],
  ['put', '/user/starred/{owner}/{repo}', ''],
  ['delete', `${REPO}/labels/{name}`, ''],
  ['delete', `${REPO}/releases/{release_id}`, ''],
  ['delete', `${ISSUE}/assignees`, 'assignees', { body: { assignees: ['a'] } }],
];
