// Kibana's own web server, hapi, with the checks that Kibana's routes make. Usage: node kibana.mjs PORT
import console from 'node:console';
import { extname } from 'node:path';
import process from 'node:process';
import { text } from 'node:stream/consumers';
import Hapi from '@hapi/hapi';

const server = Hapi.server({ host: '127.0.0.1', port: Number(process.argv[2]) });
const settings = {};
let imported = [];

const refuse = (h, statusCode, message) => h.response({ statusCode, message }).code(statusCode).takeover();

server.ext('onPreAuth', (request, h) => {
  const { headers, method, path } = request;
  if (path.startsWith('/s/') && headers.authorization !== 'ApiKey a2V5') return refuse(h, 401, 'Unauthorized');
  if (method !== 'get' && !headers['kbn-xsrf']) return refuse(h, 400, 'Request must contain a kbn-xsrf header.');
  if (path.endsWith('/settings') && !headers['x-elastic-internal-origin']) return refuse(h, 400, 'The route is internal.');
  return h.continue;
});

for (const space of ['', '/s/{space}']) {
  server.route([
    { method: 'GET', path: `${space}/api/status`, handler: () => ({ status: { overall: { level: 'available' } } }) },
    { method: 'GET', path: `${space}/api/kibana/settings`, handler: () => ({ settings }) },
    {
      method: 'POST',
      path: `${space}/api/kibana/settings`,
      handler: ({ payload }) => {
        for (const [name, userValue] of Object.entries(payload.changes)) settings[name] = { userValue };
        return { settings };
      },
    },
    {
      method: 'POST',
      path: `${space}/api/saved_objects/_import`,
      options: { payload: { output: 'stream', multipart: true, allow: 'multipart/form-data', maxBytes: 26214400 } },
      handler: async ({ payload: { file }, query }, h) => {
        const extension = extname(file.hapi.filename).toLowerCase();
        if (extension !== '.ndjson') return refuse(h, 400, `Invalid file extension ${extension}`);
        if (imported.length > 0 && query.overwrite !== 'true') return { success: false, successCount: 0 };
        imported = (await text(file)).trim().split('\n');
        return { success: true, successCount: imported.map((line) => JSON.parse(line)).length };
      },
    },
  ]);
}

server.route({ method: 'GET', path: '/imported', handler: () => imported });
await server.start();
console.log('Listening');
