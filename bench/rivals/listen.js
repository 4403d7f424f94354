import { createFittingServer } from '../../dist/api/http/server.js';

/** Tells the rig that this process is ready. The route comes last, so it costs the others nothing. */
export function listen(app) {
  app.get('/healthz', (request, response) => response.end());
  if (!process.env.FITTED) return app.listen(process.env.PORT, '127.0.0.1');
  // To show how much of Tenure's speed is its server's, which any Express app could have.
  const { server, fit } = createFittingServer(app);
  fit(app);
  server.listen(process.env.PORT, '127.0.0.1');
}
