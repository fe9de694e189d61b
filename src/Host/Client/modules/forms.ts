import { getIn, parse } from '../json';
import type { FieldErrors, Forms, Json, Rule, Schema } from '../tandem';
import { isBlank, rules } from './rules';

const byType: Record<string, string | undefined> = { email: 'email', url: 'url', tel: 'phone', number: 'number' };

/** The paths that one with `*` names in the data. */
function expand(path: string, data: Json): string[] {
  const [before = '', after] = path.split(/\*(.*)/s);
  const parent = getIn(data, before);
  return after === undefined
    ? [path]
    : Object.keys(typeof parent === 'object' ? (parent ?? {}) : {}).flatMap(name =>
        expand(before + name + after, data),
      );
}

function problemOf(rule: Rule, value: Json | undefined, data: Json): string | false | undefined {
  const {
    rule: name,
    options: { message: inner, ...options } = {},
    message,
  } = typeof rule === 'string' ? { rule } : rule;
  const check = rules.get(name.toLowerCase());
  if (!check) {
    throw new Error(`There is no validation rule '${name}'.`);
  }

  const problem =
    (!isBlank(value) || name === 'required' || name === 'equals') && check(value, Object.values(options)[0], data);
  return problem && (message ?? (inner as string | undefined) ?? problem);
}

function validate(schema: Schema, data: Json): FieldErrors {
  return Object.fromEntries(
    Object.entries(schema)
      .flatMap(([pattern, listed]) =>
        expand(pattern.replaceAll('[]', '.*').replace(/\[(\w+)\]/g, '.$1'), data).map((path): [string, string[]] => [
          path,
          [
            ...new Set(
              [listed]
                .flat()
                .map(rule => problemOf(rule, getIn(data, path), data))
                .filter(problem => typeof problem === 'string'),
            ),
          ],
        ]),
      )
      .filter(([, problems]) => problems.length > 0),
  );
}

function schemaOf(form: HTMLFormElement): Schema {
  const schema = parse(form.dataset.validate || '{}') as Schema;
  for (const field of form.querySelectorAll<HTMLInputElement>(
    ':is(input,select,textarea)[name]:not([type=file],:disabled)',
  )) {
    const name = field.dataset.model ?? field.name.replace(/\[\]$/, '');
    const limits = ['minlength', 'maxlength', 'pattern', ...(field.type === 'number' ? ['min', 'max'] : [])].flatMap(
      rule => {
        const value = field.getAttribute(rule);
        return value === null ? [] : [{ rule, options: { value: rule === 'pattern' ? `^(?:${value})$` : value } }];
      },
    );
    const required = !field.required
      ? []
      : field.type === 'checkbox' && name === field.name
        ? ['checked']
        : ['required'];
    schema[name] = [schema[name] ?? [], required, byType[field.type] ?? [], limits].flat();
  }

  return schema;
}

const addRule: Forms['addRule'] = (name, isValid, message) =>
  void rules.set(name.toLowerCase(), (value, _, data) => !isValid(value ?? null, data) && message);

addRule('checked', value => value === true, 'This is required.');

export default (): Forms => ({ validate, schemaOf, addRule });
