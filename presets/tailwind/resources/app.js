// Scripts for every page.
