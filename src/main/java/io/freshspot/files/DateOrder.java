package io.freshspot.files;

/** How to read a date such as 01/02/03. A date that starts with a four-digit year needs none. */
public enum DateOrder {
  /** Day, month, year. */
  DMY,
  /** Month, day, year. */
  MDY,
  /** Year, month, day. */
  YMD
}
