import { Client, Connection } from '@temporalio/client';

export interface TemporalSettings {
  address: string;
  namespace: string;
  apiKey?: string;
  tls?: true | { serverRootCACertificate?: Buffer; clientCertPair?: { crt: Buffer; key: Buffer } };
}

export interface Temporal {
  client: Client;
  connection: Connection;
  settings: TemporalSettings;
}

/** Connects on first use, so that the API can start, and take payments, while Temporal is down. */
export function connectTemporal(settings: TemporalSettings): Temporal {
  const { address, namespace, apiKey, tls } = settings;
  const connection = Connection.lazy({
    address,
    apiKey,
    tls,
    // By default gRPC waits up to two minutes between tries to reconnect.
    channelArgs: { 'grpc.max_reconnect_backoff_ms': 2000 },
  });
  return { client: new Client({ connection, namespace }), connection, settings };
}

export async function pingTemporal({ connection, settings }: Temporal): Promise<void> {
  await connection.withDeadline(Date.now() + 3000, () =>
    connection.workflowService.describeNamespace({ namespace: settings.namespace }),
  );
}
