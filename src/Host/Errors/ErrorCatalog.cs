namespace Tandem.Host;

/// <summary>Tandem's error codes and the app's.</summary>
internal sealed class ErrorCatalog
{
    public ErrorCatalog(IEnumerable<ErrorCodeRegistration> registrations)
    {
        Codes = [.. ErrorCodes.All.Union(registrations.Select(registration => registration.Code))];
        foreach (var code in Codes)
        {
            var problem =
                Codes.Count(other => other.Id == code.Id) > 1 ? "another code has the same id."
                : code.Id == "" || !code.Id.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-')
                    ? "an id has only letters, digits, '_' and '-'."
                : code.HttpStatus is < 400 or > 599 ? "its HTTP status must be from 400 to 599."
                : null;
            if (problem is not null)
            {
                throw new TandemException(
                    ErrorCodes.InvalidSettings,
                    $"The error code '{code.Id}' cannot be added: {problem}"
                );
            }
        }
    }

    public IReadOnlyList<ErrorCode> Codes { get; }
}
