// No test runs the containers. These hold the file to what docs/operations.md says of it.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

const { services } = parse(readFileSync('docker-compose.yml', 'utf8'), { merge: true });
const namesOf = (matches: (service) => unknown) =>
  Object.keys(services).filter((name) => matches(services[name]));

test('only the proxy is published beyond loopback, and it runs only when asked for', () => {
  const withDefaults = (port: string) => port.replace(/\$\{\w+:-(.*?)\}/g, '$1');
  const isPublic = (port: string) => !withDefaults(port).startsWith('127.0.0.1:');
  expect(namesOf(({ ports = [] }) => ports.some(isPublic))).toEqual(['proxy']);
  expect(namesOf(({ profiles }) => profiles)).toEqual(['proxy']);
});

test("every service's log is bounded", () => {
  expect(namesOf(({ logging }) => !logging?.options['max-size'])).toEqual([]);
});

test("Temporal's images share a version that release 0.1 can go straight to, with no test flag", () => {
  const images = ['temporal', 'temporal-schema', 'temporal-namespace'].map(
    (name) => services[name].image,
  );
  const [version, ...others] = images.map((image) => image.split(':')[1]);
  expect(others).toEqual([version, version]);
  // It had 1.30.1, which has published vulnerabilities. Temporal goes by way of each last patch.
  expect(version).toMatch(/^1\.30\.\d\d$/);
  expect(parse(readFileSync('deploy/temporal.yaml', 'utf8'))).toEqual({});
});

test('the image is slimmed, and on a Node with long-term support', () => {
  const dockerfile = readFileSync('Dockerfile', 'utf8');
  expect(dockerfile).toMatch(/^FROM node:26-/m);
  expect(dockerfile).toContain('sh deploy/slim.sh');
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
