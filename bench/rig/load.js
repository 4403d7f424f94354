import autocannon from 'autocannon';

/** Keeps 32 connections busy. Gives the seconds that it took, and fails on any refusal. */
export async function load(url, seconds, { next, onResponse }) {
  const { non2xx, errors, start, finish } = await autocannon({
    url,
    connections: 32,
    duration: seconds,
    requests: [{ setupRequest: (request) => ({ ...request, ...next() }), onResponse }],
  });
  if (non2xx + errors > 0) throw new Error(`${url}: ${non2xx} refusals and ${errors} errors.`);
  return (finish - start) / 1000;
}
