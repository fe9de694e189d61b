namespace Tandem.Host;

// The actions of StateAction with the same numbers, and the other writes that a batch can make.
internal enum StateOperationAction
{
    Set = StateAction.Set,
    Increment = StateAction.Increment,
    Decrement = StateAction.Decrement,
    Toggle = StateAction.Toggle,
    Append = StateAction.Append,
    Remove = StateAction.Remove,
    Reset = StateAction.Reset,
    Delete,
    Merge,
    Patch,
}
