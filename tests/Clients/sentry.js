// Reports through Sentry's own SDK: one error three times, the same again for each of two tenants, and a message.
import * as Sentry from '@sentry/node';

Sentry.init({ dsn: process.argv[2], integrations: all => all.filter(one => one.name !== 'Dedupe') });
Sentry.setUser({ id: 7 });
for (const [order, tenant] of [[1], [2], [3], [4, 'a'], [5, 'b']]) {
  Sentry.captureException(
    new TypeError(`Order ${order} has no total`),
    tenant ? { fingerprint: ['{{ default }}', tenant] } : undefined,
  );
}

Sentry.captureMessage('Stock is low', 'warning');
process.exit((await Sentry.flush(30_000)) ? 0 : 1);
