// An event bus for the page, which also gets components' events and those of followed streams.
import { matches } from '../json';
import type { Core } from '../modules';
import type { Bus, BusEvent, BusHandler, BusOptions, Stop, Values } from '../tandem';

interface Listener extends BusOptions {
  pattern: string;
  handler: BusHandler;
  isOnce: boolean;
}

const maxHistoryLength = 100;

export default (core: Core): Bus => {
  // These lists are replaced, never changed, so that a handler may add or remove while an event is being delivered.
  let listeners: Listener[] = [];
  let middleware: Parameters<Bus['use']>[0][] = [];
  let history: BusEvent[] = [];
  let lastFrame: Values | undefined;

  function add(listener: Listener): Stop {
    listeners = [...listeners, listener].sort((a, b) => (b.priority ?? 0) - (a.priority ?? 0));
    return () => remove(other => other === listener);
  }

  function remove(shouldRemove: (listener: Listener) => boolean): void {
    listeners = listeners.filter(listener => !shouldRemove(listener));
  }

  function deliver(event: BusEvent): void {
    history = [...history, event].slice(-maxHistoryLength);
    for (const listener of listeners) {
      try {
        deliverTo(listener, event);
      } catch (failure) {
        reportError(failure);
      }
    }
  }

  function deliverTo(listener: Listener, event: BusEvent): void {
    const isStillListening = listeners.includes(listener);
    if (!isStillListening || !matches(listener.pattern, event.name) || listener.filter?.(event) === false) {
      return;
    }

    if (listener.isOnce) {
      remove(other => other === listener);
    }

    listener.handler(event);
  }

  // A frame that several followed patterns match is one event.
  function onFrame(frame: Values): void {
    if (frame !== lastFrame) {
      lastFrame = frame;
      bus.emit(frame.name as string, frame.data);
    }
  }

  const bus: Bus = {
    on: (pattern, handler, options) => add({ ...options, pattern, handler, isOnce: false }),
    once: (pattern, handler, options) => add({ ...options, pattern, handler, isOnce: true }),
    off: (pattern, handler) =>
      remove(listener => listener.pattern === pattern && (handler == null || handler === listener.handler)),
    emit(name, data) {
      const pipeline = middleware.reduceRight<BusHandler>((next, step) => event => step(event, next), deliver);
      return pipeline({ name, data });
    },
    history: (pattern = '*') => history.filter(event => matches(pattern, event.name)),
    use(step) {
      middleware = [...middleware, step];
      return () => {
        middleware = middleware.filter(other => other !== step);
      };
    },
    follow: pattern => core.follow({ topic: `event:${pattern}`, onFrame }),
  };

  document.addEventListener('livecomponent:event', event => {
    const { name, data } = (event as CustomEvent<BusEvent>).detail;
    bus.emit(name, data);
  });
  return bus;
};
