import { Idiomorph } from 'idiomorph';
import { randomId } from './context';
import { edits, fill, isField, showErrors, type Field } from './fields';
import { asText, getIn } from './json';
import type { FieldErrors, Json } from './tandem';

const views = new WeakMap<Element, View>();

/** A component's element. It changes as little of the DOM as it can, and nothing that the user is working on. */
export class View {
  private readonly key = randomId();
  private readonly slots = new Map<string | undefined, HTMLElement>();

  constructor(readonly root: HTMLElement) {
    views.set(root, this);
    for (const slot of this.own('version' in root.dataset ? '[data-filled]' : '[data-slot]')) {
      this.slots.set(slot.dataset.slot, slot);
    }
  }

  /** The elements that belong to this component and not to one inside it. */
  own<T extends HTMLElement>(selector: string, within: ParentNode = this.root): T[] {
    return [...within.querySelectorAll<T>(selector)].filter(
      element => (element.parentElement?.closest('[data-tandem]') ?? this.root) === this.root,
    );
  }

  /** @param overrulesFocus Whether the field with the focus takes the server's value too, as after its own action. */
  render(html: string, overrulesFocus: boolean, target = this.root): void {
    const template = Object.assign(document.createElement('template'), { innerHTML: html });
    for (const addedError of this.own('[data-added]')) {
      addedError.remove();
    }

    // Idiomorph pairs old and new elements by their ids, so inner components and slots need one.
    const needsId = '[data-tandem],[data-slot]';
    for (const element of [...this.own(needsId), ...this.own(needsId, template.content)]) {
      element.id ||= `${this.key}-${element.dataset.tandem ?? element.dataset.slot ?? ''}`;
    }

    void Idiomorph.morph(target, template.content, {
      morphStyle: 'innerHTML',
      callbacks: {
        beforeNodeMorphed: (old: Node, next: Node) =>
          !(old instanceof HTMLElement) || old === target || this.mayMorph(old, next as HTMLElement),
        beforeAttributeUpdated: (name: string, element: Element) => mayUpdateAttribute(name, element, overrulesFocus),
      },
    });
    this.fillSlots();
  }

  /** Shows what the runtime knows better than the last render did. */
  decorate(
    state: Json | undefined,
    errors: FieldErrors,
    busyTriggers: (HTMLElement | undefined)[],
    overrulesFocus = false,
  ): void {
    if (state !== undefined) {
      this.showState(state, overrulesFocus);
    }

    for (const form of this.own<HTMLFormElement>('form[data-validate]')) {
      form.noValidate = true;
    }

    showErrors(this.own('input,select,textarea'), this.own('[data-error-for]'), errors);
    this.root.toggleAttribute('data-loading', busyTriggers.length > 0);
    for (const trigger of this.own('[data-action]')) {
      trigger.ariaBusy = busyTriggers.includes(trigger) ? 'true' : null;
    }
  }

  private showState(state: Json, overrulesFocus: boolean): void {
    for (const element of this.own('[data-text]')) {
      setText(element, asText(getIn(state, element.dataset.text)));
    }

    for (const element of this.own('[data-show]')) {
      const condition = element.dataset.show ?? '';
      const isTruthy = Boolean(getIn(state, condition.replace('!', '')));
      element.hidden = condition.startsWith('!') ? isTruthy : !isTruthy;
    }

    for (const field of this.own<Field>('[data-model]')) {
      if (!isInUse(field, overrulesFocus)) {
        fill(field, getIn(state, field.dataset.model));
      }
    }
  }

  private fillSlots(): void {
    for (const placeholder of this.own('[data-slot]')) {
      const content = this.slots.get(placeholder.dataset.slot) ?? placeholder;
      content.hidden = false;
      if (content !== placeholder) {
        placeholder.replaceWith(content);
      }
    }
  }

  private mayMorph(old: HTMLElement, next: HTMLElement): boolean {
    // An inner component renders itself. Only what this one has put in its slots is this one's to render.
    const inner = old.dataset.tandem === next.dataset.tandem ? views.get(old) : undefined;
    if (inner) {
      inner.renderSlotsFrom(next);
      return false;
    }

    const isSlotContent = this.slots.get(old.dataset.slot) === old;
    const isSamePoll = 'poll' in old.dataset && old.dataset.poll === next.dataset.poll;
    return !('keep' in old.dataset || isSlotContent || isSamePoll);
  }

  private renderSlotsFrom(nextRoot: HTMLElement): void {
    for (const [name, slot] of this.slots) {
      const content = [...nextRoot.querySelectorAll<HTMLElement>('[data-filled]')].find(
        filled => filled.dataset.slot === name && filled.closest('[data-tandem]') === nextRoot,
      );
      if (content) {
        this.render(content.innerHTML, false, slot);
      }
    }
  }
}

export function setText(element: Element, text: string): void {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/** A render leaves alone what the user has opened, and the value of a field that is bound or in use. */
function mayUpdateAttribute(name: string, element: Element, overrulesFocus: boolean): boolean {
  if (name === 'open') {
    return !element.matches('details,dialog');
  }

  const field = element.closest('select') ?? element;
  const holdsValue = name === 'selected' || (field === element && (name === 'value' || name === 'checked'));
  if (!holdsValue || !isField(field)) {
    return true;
  }

  return !('model' in field.dataset) && !isInUse(field, overrulesFocus);
}

const isInUse = (field: Field, overrulesFocus: boolean): boolean =>
  edits.has(field) || (field === document.activeElement && !overrulesFocus);
