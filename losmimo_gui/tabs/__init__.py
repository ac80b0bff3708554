"""The tabs under the views, a file each."""
