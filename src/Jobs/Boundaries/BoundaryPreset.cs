namespace Tandem.Jobs;

/// <summary>Names the presets of <see cref="BoundaryOptions"/>, for settings. Each is a boundary too.</summary>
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
