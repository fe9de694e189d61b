namespace Tandem.Host;

/// <summary>The atomic actions.</summary>
public enum StateAction
{
    /// <summary>Writes the value.</summary>
    Set,

    /// <summary>Adds the value, or 1, exactly.</summary>
    Increment,

    /// <summary>Subtracts the value, or 1, exactly.</summary>
    Decrement,

    /// <summary>Turns a boolean over. A missing one becomes true.</summary>
    Toggle,

    /// <summary>Adds the value to the end of an array.</summary>
    Append,

    /// <summary>Takes every item that equals the value out of an array. Without a value it removes the path.</summary>
    Remove,

    /// <summary>Goes back to the rule's initial value.</summary>
    Reset,
}
