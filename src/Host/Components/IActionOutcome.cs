namespace Tandem.Host;

/// <summary>An <see cref="ActionOutcome{TState}"/> without its state's type.</summary>
internal interface IActionOutcome
{
    object State { get; }

    ActionOutput Output { get; }
}
