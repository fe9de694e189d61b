namespace Tandem.Jobs;

internal enum BoundaryPreset
{
    Critical,
    ExternalService,
    Database,
    Ui,
    BackgroundJob,
    Development,
    FailFast,
}
