namespace Tandem.Host;

internal interface IActionOutcome
{
    object State { get; }

    ActionOutput Output { get; }
}
