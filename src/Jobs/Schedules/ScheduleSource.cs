namespace Tandem.Jobs;

internal enum ScheduleSource
{
    Rest,
    Library,
    Declaration,
}
