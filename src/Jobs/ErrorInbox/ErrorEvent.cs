using System.Text.Json.Nodes;

namespace Tandem.Jobs;

/// <summary>
/// A failure on its way into a pattern, for filters and enrichers. Its secrets have been masked, and so are any that
/// a step adds.
/// </summary>
public sealed class ErrorEvent
{
    private readonly ErrorReport _report;

    internal ErrorEvent(ErrorReport report, IServiceProvider services)
    {
        _report = report;
        Services = services;
        Severity = report.Severity;
        Fingerprint = report.Fingerprint;
        Context = report.Context.DeepClone().AsObject();
    }

    /// <summary>The exception's type.</summary>
    public string Type => _report.Type;

    /// <summary>The error code's id.</summary>
    public string Code => _report.Code;

    /// <summary>The message.</summary>
    public string Message => _report.Message;

    /// <summary>The app that it came from.</summary>
    public string Service => _report.Service;

    /// <summary>The route, job kind or the like.</summary>
    public string? Operation => _report.Operation;

    /// <summary>The user for whom the failed work ran.</summary>
    public string? User => _report.User;

    /// <summary>How much it matters, which decides alerts and retention.</summary>
    public ErrorSeverity Severity { get; set; }

    /// <summary>
    /// Events of one service with the same parts share a pattern. <c>{{ default }}</c> stands for Tandem's own
    /// fingerprint.
    /// </summary>
    public IReadOnlyList<string>? Fingerprint { get; set; }

    /// <summary>The facts that are stored with the event. Add to it in place.</summary>
    public JsonObject Context { get; }

    /// <summary>The services of a scope that lasts for this step.</summary>
    public IServiceProvider Services { get; }
}
