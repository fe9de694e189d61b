// Shows the toasts, tooltips and dialogs that actions and markup ask for.
import { ignore, settings } from './context';
import { load } from './modules';
import { find } from './page';
import type { Dialog, Problem, Toast, Values } from './tandem';

interface Raised {
  id: string;
  name: string;
  data: Toast & Dialog & { target: string; action?: string; params?: Values };
}

export function showMessages(): void {
  document.addEventListener(
    'livecomponent:event',
    event => void show((event as CustomEvent<Raised>).detail).catch(ignore),
  );
  document.addEventListener('livecomponent:error', event => {
    const { action, problem } = (event as CustomEvent<{ action?: string; problem: Problem }>).detail;
    if (action && settings.toastErrors) {
      const isExplained = problem.status < 500 && problem.status !== 429 && !problem.code.startsWith('AUTH');
      load('ui').then(
        ui => ui.toast({ kind: 'error', text: (isExplained ? problem.detail : undefined) ?? problem.message }),
        ignore,
      );
    }
  });
  for (const type of ['pointerover', 'focusin']) {
    document.addEventListener(type, ({ target }) => {
      const owner = target instanceof Element ? target.closest<HTMLElement>('[data-tooltip]') : null;
      if (owner) {
        load('ui').then(
          ui => owner.matches(':hover,:focus-within') && ui.tooltip(owner, owner.dataset.tooltip ?? ''),
          ignore,
        );
      }
    });
  }
}

async function show({ id, name, data }: Raised): Promise<void> {
  const ui = name.startsWith('ui:') ? await load('ui') : undefined;
  if (name === 'ui:toast') {
    ui?.toast(data);
  } else if (name === 'ui:tooltip') {
    const target = find(id).root.querySelector(data.target);
    if (ui && target) {
      setTimeout(ui.tooltip(target, data.text), 4000);
    }
  } else if (name === 'ui:dialog' && (await ui?.dialog(data)) && data.action) {
    await window.Tandem.execute(id, data.action, data.params ?? undefined);
  }
}
