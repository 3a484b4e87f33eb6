// Nearly every public type names its JSON converter in an attribute, which is all that it takes from this folder.
global using System.Text.Json.Serialization;
global using Backshift.Serialization;
