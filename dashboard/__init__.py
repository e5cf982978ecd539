"""The pages and commands. They show what ``secrelay_core`` computes, and hold no formula."""
