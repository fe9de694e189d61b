// The server's validation rules. Each gives a message, or nothing if the value is fine.
import { getIn, same } from '../json';
import type { Json } from '../tandem';

export type Check = (value: Json | undefined, option: Json | undefined, data: Json) => string | undefined;

export const isBlank = (value: Json | undefined): boolean =>
  value == null || (typeof value === 'string' && value.trim() === '');

const textOf = (value: Json | undefined): string | undefined =>
  typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint' ? String(value) : undefined;

// Pasted text brings full-width digits, no-break spaces, typographic dashes and invisible direction marks.
const tidy = (value: Json | undefined): string =>
  (textOf(value) ?? '')
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[\p{Pd}\u2212]/gu, '-')
    .trim();

const numberOf = (value: Json | undefined): number =>
  /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?$/i.test(tidy(value)) ? Number(tidy(value)) : NaN;

const postalCodes: Record<string, RegExp | undefined> = {
  DE: /^(DE?-)?\d{5}$/i,
  US: /^\d{5}(-?\d{4})?$/,
  FR: /^(FR?-)?\d{5}$/i,
  UK: /^(GIR0AA|[A-Z]{1,2}\d[A-Z\d]?\d[A-Z]{2})$/i,
};

function isEmail(text: string): boolean {
  const [local = '', domain = '', ...rest] = text.split('@');
  const labels = domain.split('.');
  return (
    text.length <= 254 &&
    local.length <= 64 &&
    rest.length === 0 &&
    local.split('.').every(part => /^[\p{L}\p{M}\p{N}!#$%&'’*+/=?^_`{|}~-]+$/u.test(part)) &&
    labels.length > 1 &&
    labels.every(label => /^(?!-)[\p{L}\p{M}\p{N}-]{1,63}(?<!-)$/u.test(label)) &&
    !/\.\d+$/.test(domain)
  );
}

function isPhone(text: string): boolean {
  if (text.length > 50) {
    return false;
  }

  // A country code, digits with separators, and an extension, which is left out of the count.
  const phone = /^((?:\+ ?|\(\+\d{1,3}\))?(?:[\d ./-]|\([\d ]{1,7}\))*\d)(?: ?(?:x|ext\.?|#) ?\d{1,6})?$/i;
  const number = phone.exec(text)?.[1] ?? '';
  const digits = number.replace('(0)', '').replace(/^0+/, '').replace(/\D/g, '');
  return digits.length >= 6 && digits.length <= 15;
}

const isUrl = (text: string): boolean => /^https?:\/\/[^\s\\]+$/i.test(text) && URL.canParse(text);

function isPostalCode(value: Json | undefined, country: Json | undefined): boolean {
  const forms = country ? [postalCodes[tidy(country).toUpperCase().replace('GB', 'UK')]] : Object.values(postalCodes);
  const code = tidy(value).replaceAll(' ', '');
  return forms.some(form => form?.test(code));
}

function matchesPattern(value: Json | undefined, pattern: Json | undefined): boolean {
  const text = textOf(value);
  return text !== undefined && regExpOf(textOf(pattern) ?? '').test(text);
}

// An input's pattern is written for the flag v. A schema's may be valid only with a laxer one.
function regExpOf(pattern: string): RegExp {
  for (const flags of ['v', 'u']) {
    try {
      return new RegExp(pattern, flags);
    } catch {
      // Try the next.
    }
  }

  return new RegExp(pattern);
}

function simpleRule(isValid: (value: Json | undefined, option: Json | undefined) => boolean, message: string): Check {
  return (value, option) => (isValid(value, option) ? undefined : message);
}

function numberRule(isValid: (number: number, limit: number) => boolean, message: (limit: number) => string): Check {
  return (value, option) => {
    const number = numberOf(value);
    if (isNaN(number)) {
      return 'Must be a number.';
    }

    const limit = numberOf(option);
    return isValid(number, limit) ? undefined : message(limit);
  };
}

function lengthRule(bound: 'least' | 'most', isValid: (length: number, limit: number) => boolean): Check {
  return (value, option) => {
    const length = lengthOf(value);
    if (length === undefined) {
      return 'Must be text or a list.';
    }

    const limit = numberOf(option);
    const unit = Array.isArray(value) ? 'item' : 'character';
    return isValid(length, limit) ? undefined : `Must have at ${bound} ${limit} ${unit}${limit === 1 ? '' : 's'}.`;
  };
}

/** The items of a list, or the characters of a text as a reader counts them. */
function lengthOf(value: Json | undefined): number | undefined {
  if (Array.isArray(value)) {
    return value.length;
  }

  const text = textOf(value);
  return text === undefined ? undefined : [...new Intl.Segmenter().segment(text)].length;
}

const equalsRule: Check = (value, field, data) => {
  const other = getIn(data, textOf(field));
  const isEqual = same(value, other) || (isBlank(value) && isBlank(other));
  return isEqual ? undefined : `Must be the same as '${textOf(field) ?? ''}'.`;
};

const isPresent = (value: Json | undefined): boolean => (Array.isArray(value) ? value.length > 0 : !isBlank(value));

/** By name, in lower case. */
export const rules = new Map(
  Object.entries<Check>({
    required: simpleRule(isPresent, 'This is required.'),
    email: simpleRule(value => isEmail(tidy(value)), 'Must be an email address.'),
    url: simpleRule(value => isUrl(tidy(value)), 'Must be a URL that starts with https:// or http://.'),
    phone: simpleRule(value => isPhone(tidy(value)), 'Must be a phone number.'),
    postalcode: simpleRule(isPostalCode, 'Must be a postal code.'),
    pattern: simpleRule(matchesPattern, 'Does not have the required format.'),
    number: simpleRule(value => !isNaN(numberOf(value)), 'Must be a number.'),
    integer: numberRule(Number.isInteger, () => 'Must be a whole number.'),
    min: numberRule(
      (number, limit) => number >= limit,
      limit => `Must be at least ${limit}.`,
    ),
    max: numberRule(
      (number, limit) => number <= limit,
      limit => `Must be at most ${limit}.`,
    ),
    minlength: lengthRule('least', (length, limit) => length >= limit),
    maxlength: lengthRule('most', (length, limit) => length <= limit),
    equals: equalsRule,
  }),
);
