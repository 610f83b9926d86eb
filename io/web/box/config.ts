/** The box's configuration file: JSON, with paths counted from the file's own folder. */
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import type { Listen } from '../../../runtime/ports.ts';
import { messageOf, Problem } from '../../../runtime/problem.ts';
import type { LinkSettings } from '../../opcua/client/link.ts';
import { isLoopback, type SiteOptions } from '../http.ts';

const MAX_CROSSINGS = 200;

export interface CrossingConfig extends LinkSettings {
  readonly camera?: string;
  readonly maintainerPage?: string;
}

export interface NeighbourConfig {
  readonly name: string;
  readonly url: string;
  /** In PEM form: its own, or its issuer's. Nothing else is trusted. */
  readonly certificate?: string;
}

export interface BoxConfig extends Pick<SiteOptions, 'tls' | 'hostNames'> {
  readonly name: string;
  readonly listen: Listen;
  readonly stateDir: string;
  readonly crossings: readonly CrossingConfig[];
  readonly neighbours: readonly NeighbourConfig[];
}

/** Throws a `Problem` that lists every fault, each with its place. */
export function loadConfig(file: string): BoxConfig {
  const { data, error } = configSchema(dirname(resolve(file))).safeParse(readJsonFile(file), { error: plainWords });
  if (error === undefined) return data;
  const lines = error.issues.map(({ path, message }) => [file, z.core.toDotPath(path), message].filter(Boolean));
  throw new Problem(lines.map((parts) => parts.join(': ')).join('\n'));
}

function readText(file: string): string {
  try {
    const bytes = readFileSync(file);
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new Problem(`Cannot read ${file}: ${missing ? 'there is no such file' : messageOf(error)}`);
  }
}

function readJsonFile(file: string): unknown {
  const text = readText(file);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Problem(`${file} is not JSON: ${messageOf(error)}`);
  }
}

function readCertificate(file: string): X509Certificate {
  readText(file);
  try {
    return new X509Certificate(readFileSync(file));
  } catch {
    throw new Problem(`${file} is not a certificate in PEM or DER form`);
  }
}

function readPassword(file: string): string {
  const [password = ''] = readText(file).split(/\r?\n/);
  if (password === '') throw new Problem(`${file} has no password on its first line`);
  return password;
}

function plainWords(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') return `there is no setting called "${issue.keys.join('" or "')}"`;
  if (issue.code !== 'invalid_type') return undefined;
  return issue.input === undefined ? 'this is needed' : `this must be of type ${issue.expected}`;
}

function address(protocol: RegExp, example: string): z.ZodType<string> {
  const fits = (url: URL | null): boolean => url !== null && protocol.test(url.protocol) && url.hostname !== '';
  return z
    .string()
    .refine((text) => fits(URL.parse(text)), { error: `give an address such as ${example}`, abort: true });
}

function configSchema(folder: string): z.ZodType<BoxConfig> {
  const name = z.string().trim().min(1, 'this cannot be empty').max(100);
  const fileOf = <T>(read: (path: string) => T): z.ZodType<T> =>
    z.string().transform((path, context) => {
      try {
        return read(resolve(folder, path));
      } catch (error) {
        context.addIssue(messageOf(error));
        return z.NEVER;
      }
    });
  const crossing = z
    .strictObject({
      name,
      url: address(/^opc\.tcp:$/, 'opc.tcp://10.0.0.5:4840'),
      certificate: fileOf((path) => (readCertificate(path), path)),
      user: name,
      passwordFile: fileOf(readPassword),
      camera: address(/^https?:$/, 'http://10.0.0.6/video.mjpg').optional(),
      maintainerPage: address(/^https?:$/, 'http://10.0.0.5:8080/').optional(),
    })
    .transform(({ certificate, passwordFile, ...rest }) => {
      return { ...rest, certificateFile: certificate, password: passwordFile };
    });
  const neighbour = z.strictObject({
    name,
    url: address(/^https?:$/, 'https://10.0.0.2:8443/'),
    certificate: fileOf((path) => readCertificate(path).toString()).optional(),
  });
  const port = 'give a port from 0 to 65535';
  return z
    .strictObject({
      version: z.literal(1, 'this release reads only version 1').default(1),
      name,
      host: name.default('127.0.0.1'),
      port: z.int().min(0, port).max(65_535, port).default(8080),
      hostNames: z.array(name).default([]),
      tls: z.strictObject({ certificate: fileOf(readText), key: fileOf(readText) }).optional(),
      stateDir: z.string().optional(),
      crossings: z.array(crossing).min(1, 'list at least one').max(MAX_CROSSINGS),
      neighbours: z.array(neighbour).default([]),
    })
    .transform(({ host, port, tls, stateDir, ...rest }, context) => {
      const config: BoxConfig = {
        ...rest,
        listen: { host, port },
        tls: tls && { cert: tls.certificate, key: tls.key },
        stateDir: resolve(folder, stateDir ?? join('.wigwag', `box-${encodeURIComponent(rest.name)}`)),
      };
      for (const [message, ...path] of conflicts(config)) context.addIssue({ code: 'custom', message, path });
      return config;
    });
}

function* conflicts(config: BoxConfig): Generator<[message: string, ...path: (string | number)[]]> {
  if (!isLoopback(config.listen.host) && config.tls === undefined) {
    yield ['passwords would cross the network unencrypted: give "tls" to listen off loopback', 'host'];
  }
  for (const list of ['crossings', 'neighbours'] as const) {
    const names = config[list].map(({ name }) => name);
    for (const [index, name] of names.entries()) {
      if (names.indexOf(name) < index) yield [`"${name}" is listed twice`, list, index, 'name'];
    }
  }
  for (const [index, { name, url, certificate }] of config.neighbours.entries()) {
    const { protocol, hostname } = new URL(url);
    if (name === config.name) yield ['a box cannot be its own neighbour', 'neighbours', index, 'name'];
    if (protocol === 'https:' && certificate === undefined)
      yield ['https needs this', 'neighbours', index, 'certificate'];
    if (protocol === 'http:' && !isLoopback(hostname.replace(/^\[|\]$/g, ''))) {
      yield ['use https off loopback', 'neighbours', index, 'url'];
    }
  }
}
