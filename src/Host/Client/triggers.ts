// Turns clicks, submits and changes on elements with `data-action` into calls.
import { flush, noteEdit } from './binding';
import type { Component } from './component';
import { ignore } from './context';
import { edits, isField, nameOf, valuesOf, type Field } from './fields';
import { parse } from './json';
import { load } from './modules';
import { components, find } from './page';
import type { Optimistic, Problem, Values } from './tandem';

const submitting = new WeakSet<Element>();

export function listen(): void {
  for (const type of ['input', 'change', 'focusout', 'compositionend']) {
    document.addEventListener(
      type,
      event => {
        const component = isField(event.target) && componentOf(event.target);
        return component && noteEdit(component, event.target, event);
      },
      true,
    );
  }

  for (const type of ['click', 'submit', 'change', 'input', 'dblclick']) {
    document.addEventListener(type, event => {
      const trigger = event.target instanceof Element ? event.target.closest<HTMLElement>('[data-action]') : null;
      const component = trigger && componentOf(trigger);
      if (
        component &&
        type ===
          (trigger.dataset.on ??
            (trigger.matches('form')
              ? 'submit'
              : isField(trigger) && !trigger.matches('[type=button]')
                ? 'change'
                : 'click'))
      ) {
        event.preventDefault();
        start(component, trigger, (event as SubmitEvent).submitter);
      }
    });
  }
}

function componentOf(element: HTMLElement): Component | undefined {
  const { target, tandem } = element.closest<HTMLElement>('[data-target],[data-tandem]')?.dataset ?? {};
  return target ? find(target) : tandem ? components.get(element.closest('[data-tandem]') ?? element) : undefined;
}

function start(component: Component, trigger: HTMLElement, submitter?: HTMLElement | null): void {
  if (!submitting.has(trigger)) {
    if (trigger.matches('form:not([data-on])') || 'once' in trigger.dataset) {
      submitting.add(trigger);
    }

    // A problem has been shown by now. Anything else is a mistake in the markup.
    run(component, trigger, submitter)
      .catch((failure: unknown) => (failure as Partial<Problem>).code ?? reportError(failure))
      .finally(() => submitting.delete(trigger));
  }
}

async function run(component: Component, trigger: HTMLElement, submitter?: HTMLElement | null): Promise<void> {
  const { action: name, params: given, fragments, optimistic, confirm, validate } = trigger.dataset;
  const form = trigger instanceof HTMLFormElement ? trigger : undefined;
  const fields = [...(form?.elements ?? [trigger])].filter(isField);
  const typed = new Map(fields.map(field => [field, edits.get(field)]));
  const params = {
    ...(parse(given ?? '{}') as Values),
    ...valuesOf(fields.filter(field => !('model' in field.dataset))),
  };
  if (submitter instanceof HTMLButtonElement && submitter.name) {
    params[submitter.name] = submitter.value;
  }

  if (form && validate !== undefined) {
    const forms = await load('forms');
    const errors = forms.validate(forms.schemaOf(form), valuesOf(fields));
    if (Object.keys(errors).length > 0) {
      component.fail({ status: 400, code: 'VAL001', message: 'Some fields are not valid.', errors });
      return fields.find(field => field.ariaInvalid)?.focus();
    }
  }

  if (confirm && !(await (await load('ui')).dialog({ kind: 'confirm', title: confirm }))) {
    return;
  }

  // A form is not sent without a bound value that was refused.
  const flushing = flush(component);
  if (flushing) {
    await (form ? flushing : flushing.catch(ignore));
  }

  for (const field of fields) {
    const file = (field as HTMLInputElement).files?.[0];
    if (file) {
      params[nameOf(field)] = await upload(component, field, file);
    }
  }

  await component.call(
    { name, params, fragments: fragments?.split(/[\s,]+/) },
    {
      trigger,
      optimistic: optimisticIn(optimistic),
      onAccepted: () =>
        typed.forEach((edit, field) => {
          if (edits.get(field) === edit) {
            edits.delete(field);
          }

          if (field.type === 'file') {
            field.value = '';
          }
        }),
    },
  );
}

async function upload(component: Component, field: Field, file: File): Promise<string> {
  const detail = { field: nameOf(field), file };
  component.emit('upload-start', detail);
  try {
    const url = await (
      await load('uploads')
    ).upload(component.id, file, (sent, total) => {
      component.view
        .own<HTMLProgressElement>('progress[data-progress]')
        .filter(bar => bar.dataset.progress === detail.field)
        .forEach(bar => (bar.value = (bar.max * sent) / (total || 1)));
      component.emit('upload-progress', { ...detail, sent, total });
    });
    component.emit('upload-complete', { ...detail, url });
    return url;
  } catch (failure) {
    const problem = failure as Problem;
    component.emit('upload-failed', { ...detail, problem });
    component.fail({ ...problem, errors: { [detail.field]: [problem.detail ?? problem.message] } });
    throw failure;
  }
}

function optimisticIn(text: string | undefined): Optimistic | undefined {
  const [, op, path, value] = /^(toggle|increment|decrement|set) +(\S+) *(.*)$/.exec(text?.trim() ?? '') ?? [];
  return path ? { op: op as Optimistic['op'], path, value: value ? parse(value) : undefined } : undefined;
}
