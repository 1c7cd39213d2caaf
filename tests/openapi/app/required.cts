import library = require('far-fetch-wasm');
import core = require('far-fetch-wasm/core');
import openapi = require('far-fetch-wasm/openapi');
import slim = require('far-fetch-wasm/slim');
import type { paths } from './playground.js' with { 'resolution-mode': 'import' };

const options = { pathParams: { id: 1 } };
type Named = Promise<{ name: string }>;

openapi.typed<paths>(new library.FarFetch()).get('/people/{id}', options).json() satisfies Named;
openapi.typed<paths>(new core.FarFetch()).get('/people/{id}', options).json() satisfies Named;
openapi.typed<paths>(new slim.FarFetch()).events('/events');

// @ts-expect-error the types are there, not `any`
openapi.typed<paths>(new library.FarFetch()).get('/nobody');
