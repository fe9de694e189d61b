using Tandem.Jobs;

public static class CustomerReports
{
    // begin-snippet: schedules-save
    public static async Task SubscribeAsync(ISchedules schedules, int customerId, string timeZone)
    {
        var mondays = new Schedule { Cron = "0 8 * * MON", TimeZone = timeZone };
        await schedules.SaveAsync($"report-{customerId}", mondays, new BuildReport($"customer-{customerId}"));
    }
    // end-snippet
}
