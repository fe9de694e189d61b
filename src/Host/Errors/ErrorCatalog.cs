namespace Tandem.Host;

/// <summary>Tandem's error codes and the app's.</summary>
internal sealed class ErrorCatalog
{
    public ErrorCatalog(IEnumerable<ErrorCodeRegistration> registrations)
    {
        Codes = [.. ErrorCodes.All.Union(registrations.Select(registration => registration.Code))];
        foreach (var code in Codes)
        {
            if (FindCodeError(code) is { } error)
            {
                throw new TandemException(
                    ErrorCodes.InvalidSettings,
                    $"The error code '{code.Id}' cannot be added: {error}"
                );
            }
        }
    }

    public IReadOnlyList<ErrorCode> Codes { get; }

    private string? FindCodeError(ErrorCode code)
    {
        if (Codes.Count(listed => listed.Id == code.Id) > 1)
        {
            return "another code has the same id.";
        }

        if (code.Id == "" || !code.Id.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-'))
        {
            return "an id has only letters, digits, '_' and '-'.";
        }

        if (code.HttpStatus is < 400 or > 599)
        {
            return "its HTTP status must be from 400 to 599.";
        }

        return null;
    }
}
