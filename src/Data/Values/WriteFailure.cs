namespace Tandem.Data;

/// <summary>Where a value could not be written, and why.</summary>
/// <param name="Path">From the value to the member, such as <c>.Lines.Total</c>. It shows no index and no key.</param>
/// <param name="Message">The cause and a remedy.</param>
internal sealed record WriteFailure(string Path, string Message);
