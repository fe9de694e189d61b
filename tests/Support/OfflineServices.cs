using Microsoft.Extensions.Logging;

namespace Tandem.Tests;

/// <summary>Tandem's services on a fake clock, never started, for what needs no database.</summary>
internal sealed class OfflineServices : IDisposable
{
    private readonly WebApplication _app;
    private readonly LogRecorder _log = new();

    public OfflineServices(Action<TandemBuilder>? configure = null, params string[] settings)
    {
        var builder = WebApplication.CreateBuilder([
            "--applicationName=TestApp",
            "--hostBuilder:reloadConfigOnChange=false",
            .. settings.Select(setting => $"--Tandem:{setting}"),
        ]);
        builder.Services.AddSingleton<TimeProvider>(Clock);
        builder.Logging.ClearProviders().AddProvider(_log).SetMinimumLevel(LogLevel.Debug);
        _app = builder.AddTandem(configure).Build();
    }

    public SteppingClock Clock { get; } = new();

    public IReadOnlyCollection<string> Log => _log.Lines;

    public T Get<T>()
        where T : notnull => _app.Services.GetRequiredService<T>();

    /// <summary>Takes the reports that are on their way to the inbox.</summary>
    public List<ErrorReport> TakeReports() => Get<ErrorBuffer>().TakeBatch(int.MaxValue);

    public void Dispose() => ((IDisposable)_app).Dispose();
}
