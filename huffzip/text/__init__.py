"""Text in and out, for every layer: wording, figures and encodings."""
