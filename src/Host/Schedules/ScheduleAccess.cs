namespace Tandem.Host;

/// <summary>Applies the rules of <see cref="JobAccess"/> to the job in a schedule.</summary>
internal sealed class ScheduleAccess(SecretVault vault)
{
    /// <summary>The schedule as this caller sees it: without the data of an event that it may not read.</summary>
    public ScheduleView Show(Caller caller, ScheduleRow row, DateTime from)
    {
        var view = ScheduleView.Of(row, from);
        var publishesEvent = view.Job.Kind.Trim().Equals(EventJob.Kind, StringComparison.OrdinalIgnoreCase);
        if (!publishesEvent || view.Job.Args is not { } args)
        {
            return view;
        }

        if (JobAccess.MaySeeEvent(caller, EventNameOf(row)))
        {
            return view;
        }

        var jobWithoutData = view.Job with { Args = JobAccess.MaskEventData(args) };
        return view with { Job = jobWithoutData };
    }

    // The name comes from the unmasked definition. If this node cannot open that, it could be any event.
    private string EventNameOf(ScheduleRow row)
    {
        var json = vault.TryOpen(new SealedJson(row.Definition, row.SealedDefinition));
        if (json is null)
        {
            return JobAccess.AnyName;
        }

        return JobAccess.EventNameIn(TandemJson.Read<ScheduleDefinition>(json).Job.Args!.Value);
    }
}
