/* For the libraries that only bear a name, and load another. */
typedef int NothingAtAll;
