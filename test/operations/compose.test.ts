// No test runs the containers. These hold the file to what docs/operations.md says of it.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

const { services } = parse(readFileSync('docker-compose.yml', 'utf8'), { merge: true });
const namesOf = (matches: (service) => unknown) =>
  Object.keys(services).filter((name) => matches(services[name]));

test('only the API is published beyond loopback', () => {
  const isPublic = (port: string) => !port.startsWith('127.0.0.1:');
  expect(namesOf(({ ports = [] }) => ports.some(isPublic))).toEqual(['api']);
});

test('every image has a version, and whatever keeps running has a health check', () => {
  expect(namesOf(({ image }) => image && !/:\d+\.\d+/.test(image))).toEqual([]);
  expect(namesOf(({ restart, healthcheck }) => restart && !healthcheck)).toEqual([]);
});

test('no secret has a default', () => {
  const secrets = Object.values<any>(services)
    .flatMap(({ environment }) => Object.entries<string>(environment))
    .filter(([name, value]) => /PASSWORD|PWD|KEY|DATABASE_URL/.test(name) && value);
  expect(secrets).not.toEqual([]);
  expect(secrets.filter(([, value]) => !/\$\{\w+:\?/.test(value))).toEqual([]);
});
