// Checks data against a schema in the browser, with the same rules and messages as the server.
import { getIn, parse } from '../json';
import type { FieldErrors, Forms, Json, Rule, Schema } from '../tandem';
import { isBlank, rules } from './rules';

const ruleByInputType: Record<string, string | undefined> = {
  email: 'email',
  url: 'url',
  tel: 'phone',
  number: 'number',
};

function validate(schema: Schema, data: Json): FieldErrors {
  const errors: [string, string[]][] = [];
  for (const [pattern, fieldRules] of Object.entries(schema)) {
    const dottedPattern = pattern.replaceAll('[]', '.*').replace(/\[(\w+)\]/g, '.$1');
    for (const path of expandWildcards(dottedPattern, data)) {
      const results = [fieldRules].flat().map(rule => findError(rule, getIn(data, path), data));
      const messages = new Set(results.filter(result => typeof result === 'string'));
      if (messages.size > 0) {
        errors.push([path, [...messages]]);
      }
    }
  }

  return Object.fromEntries(errors);
}

/** The paths in the data that a path with `*` stands for. */
function expandWildcards(path: string, data: Json): string[] {
  const [before = '', after] = path.split(/\*(.*)/s);
  if (after === undefined) {
    return [path];
  }

  const parent = getIn(data, before);
  const names = parent && typeof parent === 'object' ? Object.keys(parent) : [];
  return names.flatMap(name => expandWildcards(before + name + after, data));
}

function findError(rule: Rule, value: Json | undefined, data: Json): string | undefined {
  const { rule: name, options = {}, message } = typeof rule === 'string' ? { rule } : rule;
  const check = rules.get(name.toLowerCase());
  if (!check) {
    throw new Error(`There is no validation rule '${name}'.`);
  }

  if (isBlank(value) && name !== 'required' && name !== 'equals') {
    return undefined;
  }

  // A rule takes one option under any name, besides its message.
  const { message: messageInOptions, ...otherOptions } = options;
  const defaultMessage = check(value, Object.values(otherOptions)[0], data);
  if (!defaultMessage) {
    return undefined;
  }

  return message ?? (messageInOptions as string | undefined) ?? defaultMessage;
}

/** The schema in a form's `data-validate`, with the rules that its fields' HTML attributes imply. */
function schemaOf(form: HTMLFormElement): Schema {
  const schema = parse(form.dataset.validate || '{}') as Schema;
  const selector = ':is(input,select,textarea)[name]:not([type=file],:disabled)';
  for (const field of form.querySelectorAll<HTMLInputElement>(selector)) {
    const name = field.dataset.model ?? field.name.replace(/\[\]$/, '');
    schema[name] = [schema[name] ?? [], impliedRulesOf(field, name)].flat();
  }

  return schema;
}

function impliedRulesOf(field: HTMLInputElement, name: string): Rule[] {
  const implied: Rule[] = [];
  if (field.required) {
    const isLoneCheckbox = field.type === 'checkbox' && name === field.name;
    implied.push(isLoneCheckbox ? 'checked' : 'required');
  }

  const typeRule = ruleByInputType[field.type];
  if (typeRule) {
    implied.push(typeRule);
  }

  const rangeAttributes = field.type === 'number' ? ['min', 'max'] : [];
  for (const rule of ['minlength', 'maxlength', 'pattern', ...rangeAttributes]) {
    const value = field.getAttribute(rule);
    if (value !== null) {
      // HTML's pattern must match the whole value.
      implied.push({ rule, options: { value: rule === 'pattern' ? `^(?:${value})$` : value } });
    }
  }

  return implied;
}

const addRule: Forms['addRule'] = (name, isValid, message) => {
  rules.set(name.toLowerCase(), (value, _, data) => (isValid(value ?? null, data) ? undefined : message));
};

addRule('checked', value => value === true, 'This is required.');

export default (): Forms => ({ validate, schemaOf, addRule });
