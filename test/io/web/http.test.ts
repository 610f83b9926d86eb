import { expect } from 'chai';
import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { Subject } from 'rxjs';
import { z } from 'zod';
import { sendEvents } from '../../../io/web/http-events.ts';
import { readJson, sendJson } from '../../../io/web/http-exchange.ts';
import { startSite } from '../../../io/web/http.ts';
import { Problem } from '../../../runtime/problem.ts';
import { until } from '../../support/cli.ts';

describe('serving a page', () => {
  const messages = new Subject();
  const errors = [];
  const options = {
    what: 'The page',
    page: 'box',
    title: '</title><script>',
    listen: { host: '127.0.0.1', port: 0 },
    hostNames: ['Panel.test'],
    log: { error: (message) => errors.push(message) },
    routes: {
      'GET /events': ({ response }) => sendEvents(response, messages),
      'GET /broken': () => Promise.reject(new Error('a secret')),
      'POST /echo': async ({ request, response }) =>
        sendJson(response, await readJson(request, z.object({ n: z.int() }))),
    },
  };
  let site, origin, port;
  before(async () => {
    site = await startSite(options);
    ({ origin, port } = new URL(site.url));
  });
  after(() => site.close());

  async function ask(path, headers = {}, body = undefined) {
    const sent = request(origin + path, { method: body === undefined ? 'GET' : 'POST', headers }).end(body);
    const [response] = await once(sent, 'response');
    return { status: response.statusCode, headers: response.headers, text: (await response.toArray()).join('') };
  }
  const post = (body, headers) => ask('/echo', { origin, 'content-type': 'application/json', ...headers }, body);

  it('serves a shell that keeps its title as text, may load only from itself and cannot be framed', async () => {
    const { text, headers } = await ask('/');
    expect(text).to.include('<title>&#60;/title&#62;&#60;script&#62;</title>');
    expect(headers['content-security-policy']).to.match(/^default-src 'none'; script-src 'self';.*ancestors 'none'$/);
    expect((await ask('/page.js')).text).to.include('Acknowledge');
    expect((await ask('/page.css')).text).to.include('.mimic');
  });

  it('answers only to an address or a name of its own', async () => {
    const statusAs = async (name) => (await ask('/', { host: `${name}:${port}` })).status;
    expect(await Promise.all(['localhost', '[::1]', 'panel.test', 'other.test', 'a b'].map(statusAs))).to.eql([
      200, 200, 200, 421, 400,
    ]);
  });

  it('takes a POST only from its own page', async () => {
    expect(await post('{"n":1}')).to.include({ status: 200, text: '{"n":1}' });
    for (const other of ['http://other.test', 'http://127.0.0.1:1', 'null', '']) {
      expect((await post('{"n":1}', { origin: other })).status, other).to.equal(403);
    }
  });

  it('says what is wrong with a bad request', async () => {
    expect((await post('{"n":1}', { 'content-type': 'text/plain' })).status).to.equal(415);
    expect((await post(' '.repeat(20_000))).status).to.equal(413);
    expect((await post('{')).text).to.include('not JSON');
    expect((await post('{"n":"1"}')).text).to.include('n: Invalid input');
    expect((await ask('/echo')).status).to.equal(405);
    expect((await ask('/../package.json')).status).to.equal(404);
  });

  it('logs a route that fails, and tells the client nothing of it', async () => {
    const { status, text } = await ask('/broken');
    expect([status, text.includes('secret')]).to.eql([500, false]);
    expect(errors).to.eql(['The page could not answer a request: a secret']);
  });

  it('cuts off a reader of events that has stopped reading', async () => {
    const socket = connect(port, '127.0.0.1').on('error', () => undefined);
    socket.write('GET /events HTTP/1.1\r\nHost: localhost\r\n\r\n');
    await until('it is subscribed', () => messages.observed);
    await until('it is cut off', () => (messages.next('x'.repeat(500_000)), !messages.observed));
    socket.destroy();
  });

  it('names a port that is in use, and a certificate that is no good', async () => {
    const failure = (more) => startSite({ ...options, ...more }).catch((error) => error);
    const taken = await failure({ listen: { host: '127.0.0.1', port: Number(port) } });
    expect(taken).to.be.instanceOf(Problem);
    expect(taken.message).to.equal(`The page cannot listen on 127.0.0.1:${port}: the port is in use.`);
    expect((await failure({ tls: { cert: 'no', key: 'no' } })).message).to.include('cannot use its TLS certificate');
  });
});
