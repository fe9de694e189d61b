namespace Tandem.Host;

/// <summary>Marks a route whose body may be as large as <see cref="Limits.BulkBodyBytes"/>.</summary>
internal sealed class BulkRoute;
