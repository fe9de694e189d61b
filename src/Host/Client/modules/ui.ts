import type { Dialog, Stop, Toast, Ui } from '../tandem';

const mostToasts = 5;
let serial = 0;

function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Node[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function toast({ text, kind = 'info', corner = 'bottomRight', duration = 5000 }: Toast): void {
  const tray =
    document.getElementById(`tandem-${corner}`) ??
    document.body.appendChild(
      make('div', { id: `tandem-${corner}`, className: 'tandem-tray', popover: 'manual', ariaLive: 'polite' }),
    );
  const remove = (): void => item.remove();
  const item = make(
    'div',
    { className: `tandem-toast tandem-${kind}`, role: kind === 'error' ? 'alert' : 'status' },
    make('span', { textContent: text }),
    make('button', { textContent: '×', ariaLabel: 'Dismiss', onclick: remove }),
  );
  item.dataset.serial = String(++serial);
  tray.append(item);

  // Showing it anew lifts it above any dialog.
  tray.togglePopover(false);
  tray.showPopover();
  [...document.querySelectorAll<HTMLElement>('.tandem-toast')]
    .sort((a, b) => Number(a.dataset.serial) - Number(b.dataset.serial))
    .slice(0, -mostToasts)
    .forEach(old => old.remove());
  const expire = (): number => setTimeout(() => (item.matches(':hover,:focus-within') ? expire() : remove()), duration);
  expire();
}

let hideTooltip: Stop | undefined;

function tooltip(target: Element, text: string): Stop {
  hideTooltip?.();
  const tip = document.body.appendChild(
    make('div', {
      id: `tandem-tip-${++serial}`,
      className: 'tandem-tooltip',
      role: 'tooltip',
      popover: 'manual',
      textContent: text,
    }),
  );
  const shown = new AbortController();
  const hide = (hideTooltip = (): void => {
    if (tip.isConnected) {
      target.removeAttribute('aria-describedby');
    }

    tip.remove();
    shown.abort();
  });
  tip.showPopover();
  const [box, own] = [target.getBoundingClientRect(), tip.getBoundingClientRect()];
  tip.style.left = `${Math.max(4, Math.min(innerWidth - own.width - 4, box.left + (box.width - own.width) / 2))}px`;
  tip.style.top = `${box.top > own.height + 10 ? box.top - own.height - 6 : box.bottom + 6}px`;
  target.setAttribute('aria-describedby', tip.id);
  ['pointerleave', 'focusout'].forEach(type => target.addEventListener(type, hide, { signal: shown.signal }));
  ['scroll', 'pointerdown', 'keydown'].forEach(type =>
    addEventListener(type, hide, { signal: shown.signal, capture: true }),
  );
  return hide;
}

function dialog({ title, text, kind = 'modal', ok, cancel, component }: Dialog): Promise<boolean> {
  const heading = make('h2', { id: `tandem-title-${++serial}`, textContent: title });
  const content = make(component ? 'div' : 'p', { textContent: text ?? '' });
  const buttons = make(
    'form',
    { method: 'dialog' },
    ...(kind === 'confirm' ? [make('button', { textContent: cancel ?? 'Cancel', autofocus: true })] : []),
    make('button', { value: 'ok', textContent: ok ?? (kind === 'modal' ? 'Close' : 'OK') }),
  );
  const box = make(
    'dialog',
    { className: 'tandem-dialog', role: kind === 'modal' ? 'dialog' : 'alertdialog' },
    heading,
    content,
    buttons,
  );
  box.setAttribute('aria-labelledby', heading.id);
  if (component) {
    content.dataset.tandem = component;
  }

  document.body.appendChild(box).showModal();
  return new Promise(resolve =>
    box.addEventListener('close', () => {
      box.remove();
      resolve(box.returnValue === 'ok');
    }),
  );
}

export default (): Ui => ({ toast, tooltip, dialog });
