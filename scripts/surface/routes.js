// The JSON-RPC methods and REST routes, from the tables that the servers are made of.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../build/project.js';

/** @param {string} path */
const importBuilt = (path) => import(pathToFileURL(join(root, 'dist/api', path)).href);

/**
 * Without the prose, which may change.
 * @param {unknown} value
 */
const outline = (value) =>
  JSON.stringify(value, (key, item) =>
    ['summary', 'description'].includes(key) && typeof item === 'string' ? undefined : item,
  );

async function describeMethods() {
  // Each export gives one group. Its methods use their arguments only once they are called.
  const groups = /** @type {Record<string, () => Record<string, { params: string[] }>>} */ (
    await importBuilt('rpc/methods.js')
  );
  return Object.entries(groups).flatMap(([group, methodsOf]) =>
    Object.entries(methodsOf()).map(
      ([name, { params }]) => `JSON-RPC ${name}(${params.join(', ')}) in ${group}`,
    ),
  );
}

async function describeRest() {
  const { paths, components } = (await importBuilt('rest/openapi.js')).openapi;
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(
      ([method, route]) => `REST ${path} ${method.toUpperCase()} ${outline(route)}`,
    ),
  );
  const schemas = Object.entries(components.schemas).map(
    ([name, schema]) => `REST schema ${name} ${outline(schema)}`,
  );
  return [...routes, ...schemas];
}

export async function describeRoutes() {
  return [...(await describeMethods()), ...(await describeRest())];
}
