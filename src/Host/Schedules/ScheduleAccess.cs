namespace Tandem.Host;

/// <summary>Applies the rules of <see cref="JobAccess"/> to the job in a schedule.</summary>
internal sealed class ScheduleAccess(SecretVault vault)
{
    /// <summary>The schedule as this caller sees it.</summary>
    public ScheduleView Show(Caller caller, ScheduleRow row, DateTime from)
    {
        var view = ScheduleView.Of(row, from);
        if (
            !view.Job.Kind.Trim().Equals(EventJob.Kind, StringComparison.OrdinalIgnoreCase)
            || view.Job.Args is not { } shown
        )
        {
            return view;
        }

        var whole = vault.TryOpen(new SealedJson(row.Definition, row.SealedDefinition));
        var name = whole is null
            ? JobAccess.AnyName
            : JobAccess.EventNameIn(TandemJson.Read<ScheduleDefinition>(whole).Job.Args!.Value);
        return JobAccess.MaySeeEvent(caller, name)
            ? view
            : view with
            {
                Job = view.Job with { Args = JobAccess.WithoutData(shown) },
            };
    }
}
