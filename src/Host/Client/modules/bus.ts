import { matches } from '../json';
import type { Core } from '../modules';
import type { Bus, BusEvent, BusHandler, BusOptions, Stop } from '../tandem';

interface Listener extends BusOptions {
  pattern: string;
  handler: BusHandler;
  isOnce: boolean;
}

export default (core: Core): Bus => {
  let listeners: Listener[] = [];
  let middleware: Parameters<Bus['use']>[0][] = [];
  let history: BusEvent[] = [];
  let lastFrame: unknown;

  const remove = (isGone: (listener: Listener) => boolean): void =>
    void (listeners = listeners.filter(listener => !isGone(listener)));

  function add(listener: Listener): Stop {
    listeners = [...listeners, listener].sort((a, b) => (b.priority ?? 0) - (a.priority ?? 0));
    return () => remove(other => other === listener);
  }

  function deliver(event: BusEvent): void {
    history = [...history.slice(-99), event];
    for (const listener of listeners) {
      try {
        if (
          listeners.includes(listener) &&
          matches(listener.pattern, event.name) &&
          listener.filter?.(event) !== false
        ) {
          remove(other => other === listener && listener.isOnce);
          listener.handler(event);
        }
      } catch (failure) {
        reportError(failure);
      }
    }
  }

  const bus: Bus = {
    on: (pattern, handler, options) => add({ ...options, pattern, handler, isOnce: false }),
    once: (pattern, handler, options) => add({ ...options, pattern, handler, isOnce: true }),
    off: (pattern, handler) =>
      remove(listener => listener.pattern === pattern && (handler ?? listener.handler) === listener.handler),
    emit: (name, data) =>
      middleware.reduceRight<BusHandler>((next, step) => event => step(event, next), deliver)({ name, data }),
    history: (pattern = '*') => history.filter(event => matches(pattern, event.name)),
    use(step) {
      middleware = [...middleware, step];
      return () => (middleware = middleware.filter(other => other !== step));
    },

    // A frame that several patterns match is one event.
    follow: pattern =>
      core.follow({
        topic: `event:${pattern}`,
        onFrame: frame => frame !== lastFrame && bus.emit((lastFrame = frame).name as string, frame.data),
      }),
  };
  document.addEventListener('livecomponent:event', event =>
    bus.emit((event as CustomEvent<BusEvent>).detail.name, (event as CustomEvent<BusEvent>).detail.data),
  );
  return bus;
};
