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
    document.addEventListener(type, onEdit, { capture: true });
  }

  for (const type of ['click', 'submit', 'change', 'input', 'dblclick']) {
    document.addEventListener(type, onPossibleTrigger);
  }
}

function onEdit(event: Event): void {
  if (!isField(event.target)) {
    return;
  }

  const component = componentOf(event.target);
  if (component) {
    noteEdit(component, event.target, event);
  }
}

function onPossibleTrigger(event: Event): void {
  const trigger = event.target instanceof Element ? event.target.closest<HTMLElement>('[data-action]') : null;
  const component = trigger && componentOf(trigger);
  if (component && event.type === (trigger.dataset.on ?? defaultEventOf(trigger))) {
    event.preventDefault();
    start(component, trigger, (event as SubmitEvent).submitter);
  }
}

function defaultEventOf(trigger: HTMLElement): string {
  if (trigger.matches('form')) {
    return 'submit';
  }

  return isField(trigger) && !trigger.matches('[type=button]') ? 'change' : 'click';
}

/** The component that the nearest `data-target` names, or else the one that the element is in. */
function componentOf(element: HTMLElement): Component | undefined {
  const nearest = element.closest<HTMLElement>('[data-target],[data-tandem]');
  if (nearest?.dataset.target) {
    return find(nearest.dataset.target);
  }

  return nearest?.dataset.tandem ? components.get(nearest) : undefined;
}

function start(component: Component, trigger: HTMLElement, submitter?: HTMLElement | null): void {
  if (submitting.has(trigger)) {
    return;
  }

  if (trigger.matches('form:not([data-on])') || 'once' in trigger.dataset) {
    submitting.add(trigger);
  }

  run(component, trigger, submitter)
    .catch((failure: unknown) => {
      // A problem has been shown by now. Anything else is a mistake in the markup.
      if ((failure as Partial<Problem>).code == null) {
        reportError(failure);
      }
    })
    .finally(() => submitting.delete(trigger));
}

async function run(component: Component, trigger: HTMLElement, submitter?: HTMLElement | null): Promise<void> {
  const { action: name, fragments, optimistic, confirm, validate } = trigger.dataset;
  const form = trigger instanceof HTMLFormElement ? trigger : undefined;
  const fields = [...(form?.elements ?? [trigger])].filter(isField);
  const editsAtStart = new Map(fields.map(field => [field, edits.get(field)]));
  const params = paramsOf(trigger, fields, submitter);

  if (form && validate !== undefined && !(await passesValidation(component, form, fields))) {
    return;
  }

  if (confirm && !(await isConfirmed(confirm))) {
    return;
  }

  // If a bound value is refused, a form is not sent. Any other trigger goes ahead.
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
    { trigger, optimistic: optimisticIn(optimistic), onAccepted: () => markAsSent(editsAtStart) },
  );
}

function paramsOf(trigger: HTMLElement, fields: Field[], submitter?: HTMLElement | null): Values {
  const unboundFields = fields.filter(field => !('model' in field.dataset));
  const params = { ...(parse(trigger.dataset.params ?? '{}') as Values), ...valuesOf(unboundFields) };
  if (submitter instanceof HTMLButtonElement && submitter.name) {
    params[submitter.name] = submitter.value;
  }

  return params;
}

async function passesValidation(component: Component, form: HTMLFormElement, fields: Field[]): Promise<boolean> {
  const forms = await load('forms');
  const errors = forms.validate(forms.schemaOf(form), valuesOf(fields));
  if (Object.keys(errors).length === 0) {
    return true;
  }

  component.fail({ status: 400, code: 'VAL001', message: 'Some fields are not valid.', errors });
  fields.find(field => field.ariaInvalid)?.focus();
  return false;
}

async function isConfirmed(question: string): Promise<boolean> {
  const ui = await load('ui');
  return ui.dialog({ kind: 'confirm', title: question });
}

// A field that has been edited again since the call started stays protected from renders.
function markAsSent(editsAtStart: Map<Field, number | undefined>): void {
  for (const [field, editedAt] of editsAtStart) {
    if (edits.get(field) === editedAt) {
      edits.delete(field);
    }

    if (field.type === 'file') {
      field.value = '';
    }
  }
}

async function upload(component: Component, field: Field, file: File): Promise<string> {
  const detail = { field: nameOf(field), file };
  const onProgress = (sent: number, total: number): void => {
    for (const bar of component.view.own<HTMLProgressElement>('progress[data-progress]')) {
      if (bar.dataset.progress === detail.field) {
        bar.value = (bar.max * sent) / (total || 1);
      }
    }

    component.emit('upload-progress', { ...detail, sent, total });
  };

  component.emit('upload-start', detail);
  try {
    const uploads = await load('uploads');
    const url = await uploads.upload(component.id, file, onProgress);
    component.emit('upload-complete', { ...detail, url });
    return url;
  } catch (failure) {
    const problem = failure as Problem;
    component.emit('upload-failed', { ...detail, problem });
    component.fail({ ...problem, errors: { [detail.field]: [problem.detail ?? problem.message] } });
    throw failure;
  }
}

/** Reads an attribute such as `increment count 2`. */
function optimisticIn(text: string | undefined): Optimistic | undefined {
  const [, op, path, value] = /^(toggle|increment|decrement|set) +(\S+) *(.*)$/.exec(text?.trim() ?? '') ?? [];
  if (!path) {
    return undefined;
  }

  return { op: op as Optimistic['op'], path, value: value ? parse(value) : undefined };
}
