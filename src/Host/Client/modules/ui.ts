// Toasts, tooltips and dialogs.
import type { Dialog, Stop, Toast, Ui } from '../tandem';

const maxToasts = 5;
let lastSerial = 0;
let hideTooltip: Stop | undefined;

function nextSerial(): number {
  lastSerial++;
  return lastSerial;
}

function createElement<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Node[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function toast({ text, kind = 'info', corner = 'bottomRight', duration = 5000 }: Toast): void {
  const item = createElement(
    'div',
    { className: `tandem-toast tandem-${kind}`, role: kind === 'error' ? 'alert' : 'status' },
    createElement('span', { textContent: text }),
    createElement('button', { textContent: '×', ariaLabel: 'Dismiss', onclick: () => item.remove() }),
  );
  item.dataset.serial = String(nextSerial());
  const tray = trayAt(corner);
  tray.append(item);

  // Showing the tray anew lifts it above any dialog.
  tray.togglePopover(false);
  tray.showPopover();
  removeOldestToasts();
  removeWhenUnattended(item, duration);
}

function trayAt(corner: string): HTMLElement {
  const id = `tandem-${corner}`;
  const existing = document.getElementById(id);
  if (existing) {
    return existing;
  }

  const tray = createElement('div', { id, className: 'tandem-tray', popover: 'manual', ariaLive: 'polite' });
  return document.body.appendChild(tray);
}

function removeOldestToasts(): void {
  const toasts = [...document.querySelectorAll<HTMLElement>('.tandem-toast')];
  toasts.sort((a, b) => Number(a.dataset.serial) - Number(b.dataset.serial));
  for (const old of toasts.slice(0, -maxToasts)) {
    old.remove();
  }
}

function removeWhenUnattended(item: HTMLElement, duration: number): void {
  setTimeout(() => {
    if (item.matches(':hover,:focus-within')) {
      removeWhenUnattended(item, duration);
    } else {
      item.remove();
    }
  }, duration);
}

function tooltip(target: Element, text: string): Stop {
  hideTooltip?.();
  const tip = createElement('div', {
    id: `tandem-tip-${nextSerial()}`,
    className: 'tandem-tooltip',
    role: 'tooltip',
    popover: 'manual',
    textContent: text,
  });
  document.body.append(tip);

  const listeners = new AbortController();
  const hide = (): void => {
    if (tip.isConnected) {
      target.removeAttribute('aria-describedby');
    }

    tip.remove();
    listeners.abort();
  };
  hideTooltip = hide;

  tip.showPopover();
  placeBeside(target, tip);
  target.setAttribute('aria-describedby', tip.id);
  for (const type of ['pointerleave', 'focusout']) {
    target.addEventListener(type, hide, { signal: listeners.signal });
  }

  for (const type of ['scroll', 'pointerdown', 'keydown']) {
    addEventListener(type, hide, { signal: listeners.signal, capture: true });
  }

  return hide;
}

/** Centred above the target, or below it if there is no room, and always inside the window. */
function placeBeside(target: Element, tip: HTMLElement): void {
  const margin = 4;
  const gap = 6;
  const box = target.getBoundingClientRect();
  const { width, height } = tip.getBoundingClientRect();
  const centredLeft = box.left + (box.width - width) / 2;
  const fitsAbove = box.top > height + gap + margin;
  tip.style.left = `${Math.max(margin, Math.min(innerWidth - width - margin, centredLeft))}px`;
  tip.style.top = `${fitsAbove ? box.top - height - gap : box.bottom + gap}px`;
}

/** Resolves to whether the user chose OK. */
function dialog({ title, text, kind = 'modal', ok, cancel, component }: Dialog): Promise<boolean> {
  const heading = createElement('h2', { id: `tandem-title-${nextSerial()}`, textContent: title });
  const content = createElement(component ? 'div' : 'p', { textContent: text ?? '' });
  if (component) {
    content.dataset.tandem = component;
  }

  const buttons = createElement('form', { method: 'dialog' });
  if (kind === 'confirm') {
    buttons.append(createElement('button', { textContent: cancel ?? 'Cancel', autofocus: true }));
  }

  buttons.append(createElement('button', { value: 'ok', textContent: ok ?? (kind === 'modal' ? 'Close' : 'OK') }));

  const role = kind === 'modal' ? 'dialog' : 'alertdialog';
  const box = createElement('dialog', { className: 'tandem-dialog', role }, heading, content, buttons);
  box.setAttribute('aria-labelledby', heading.id);
  document.body.append(box);
  box.showModal();
  return new Promise(resolve =>
    box.addEventListener('close', () => {
      box.remove();
      resolve(box.returnValue === 'ok');
    }),
  );
}

export default (): Ui => ({ toast, tooltip, dialog });
