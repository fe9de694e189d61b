namespace Tandem.Data;

/// <summary>Input with rules that attributes cannot state.</summary>
internal interface ISelfChecking
{
    void Check(FieldErrors errors);
}
