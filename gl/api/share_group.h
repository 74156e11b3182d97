/* The objects that contexts share, behind one lock. Each context holds a reference, and any thread may join or leave.
 */
#pragma once

#include "gl/context.h"

/* Joins the group of `share`, or a new one if that is NULL. Returns NULL if memory runs out. */
ShareGroup *share_group_join(GlContext *share);
void share_group_leave(ShareGroup *group);
