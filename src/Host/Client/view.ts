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
    this.own('[data-added]').forEach(error => error.remove());

    // Idiomorph pairs elements by id.
    for (const element of [
      ...this.own('[data-tandem],[data-slot]'),
      ...this.own('[data-tandem],[data-slot]', template.content),
    ]) {
      element.id ||= `${this.key}-${element.dataset.tandem ?? element.dataset.slot ?? ''}`;
    }

    void Idiomorph.morph(target, template.content, {
      morphStyle: 'innerHTML',
      callbacks: {
        beforeNodeMorphed: (old: Node, next: Node) =>
          !(old instanceof HTMLElement && old !== target && this.keeps(old, next as HTMLElement)),
        beforeAttributeUpdated: (name: string, element: Element) => {
          const field = element.closest('select') ?? element;
          return name === 'open'
            ? !element.matches('details,dialog')
            : !(
                ['value', 'checked', 'selected'].includes(name) &&
                isField(field) &&
                (name === 'selected' || field === element) &&
                ('model' in field.dataset || isHeld(field, overrulesFocus))
              );
        },
      },
    });
    for (const place of this.own('[data-slot]')) {
      const content = this.slots.get(place.dataset.slot) ?? place;
      content.hidden = false;
      if (content !== place) {
        place.replaceWith(content);
      }
    }
  }

  /** Shows what the runtime knows better than the last render did. */
  decorate(
    state: Json | undefined,
    errors: FieldErrors,
    working: (HTMLElement | undefined)[],
    overrulesFocus = false,
  ): void {
    if (state !== undefined) {
      this.own('[data-text]').forEach(element => setText(element, asText(getIn(state, element.dataset.text))));
      this.own('[data-show]').forEach(
        element =>
          (element.hidden =
            !getIn(state, element.dataset.show?.replace('!', '')) !== element.dataset.show?.startsWith('!')),
      );
      this.own<Field>('[data-model]')
        .filter(field => !isHeld(field, overrulesFocus))
        .forEach(field => fill(field, getIn(state, field.dataset.model)));
    }

    this.own<HTMLFormElement>('form[data-validate]').forEach(form => (form.noValidate = true));
    showErrors(this.own('input,select,textarea'), this.own('[data-error-for]'), errors);
    this.root.toggleAttribute('data-loading', working.length > 0);
    this.own('[data-action]').forEach(trigger => (trigger.ariaBusy = working.includes(trigger) ? 'true' : null));
  }

  // A component inside draws itself, but what this one has put in its slots is this one's to draw.
  private keeps(old: HTMLElement, next: HTMLElement): boolean {
    const inner = old.dataset.tandem === next.dataset.tandem ? views.get(old) : undefined;
    inner?.slots.forEach((slot, name) => {
      const content = [...next.querySelectorAll<HTMLElement>('[data-filled]')].find(
        filled => filled.dataset.slot === name && filled.closest('[data-tandem]') === next,
      );
      return content && inner.render(content.innerHTML, false, slot);
    });
    return (
      !!inner ||
      'keep' in old.dataset ||
      this.slots.get(old.dataset.slot) === old ||
      ('poll' in old.dataset && old.dataset.poll === next.dataset.poll)
    );
  }
}

export function setText(element: Element, text: string): void {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

const isHeld = (field: Field, overrulesFocus: boolean): boolean =>
  edits.has(field) || (field === document.activeElement && !overrulesFocus);
