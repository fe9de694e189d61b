// Shows the toasts, tooltips and dialogs that actions and markup ask for.
import { ignore, settings } from './context';
import { load } from './modules';
import { find } from './page';
import type { Dialog, Problem, Toast, Values } from './tandem';

interface RaisedEvent {
  id: string;
  name: string;
  data: Toast & Dialog & { target: string; action?: string; params?: Values };
}

interface Failure {
  action?: string;
  problem: Problem;
}

const raisedTooltipMs = 4000;

export function showMessages(): void {
  document.addEventListener('livecomponent:event', event => {
    showRaised((event as CustomEvent<RaisedEvent>).detail).catch(ignore);
  });
  document.addEventListener('livecomponent:error', event => showFailure((event as CustomEvent<Failure>).detail));
  document.addEventListener('pointerover', showTooltip);
  document.addEventListener('focusin', showTooltip);
}

function showFailure({ action, problem }: Failure): void {
  if (!action || !settings.toastErrors) {
    return;
  }

  // The detail of a server's failure, a rate limit or a refusal of access is written for developers.
  const isForUsers = problem.status < 500 && problem.status !== 429 && !problem.code.startsWith('AUTH');
  const text = isForUsers ? (problem.detail ?? problem.message) : problem.message;
  load('ui').then(ui => ui.toast({ kind: 'error', text }), ignore);
}

function showTooltip({ target }: Event): void {
  const owner = target instanceof Element ? target.closest<HTMLElement>('[data-tooltip]') : null;
  if (!owner) {
    return;
  }

  load('ui').then(ui => {
    // The pointer may have moved on while the module was loading.
    if (owner.matches(':hover,:focus-within')) {
      ui.tooltip(owner, owner.dataset.tooltip ?? '');
    }
  }, ignore);
}

async function showRaised({ id, name, data }: RaisedEvent): Promise<void> {
  if (!name.startsWith('ui:')) {
    return;
  }

  const ui = await load('ui');
  if (name === 'ui:toast') {
    ui.toast(data);
  } else if (name === 'ui:tooltip') {
    const target = find(id).root.querySelector(data.target);
    if (target) {
      const hide = ui.tooltip(target, data.text);
      setTimeout(hide, raisedTooltipMs);
    }
  } else if (name === 'ui:dialog') {
    const isConfirmed = await ui.dialog(data);
    if (isConfirmed && data.action) {
      await window.Tandem.execute(id, data.action, data.params ?? undefined);
    }
  }
}
