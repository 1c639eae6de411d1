// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the RAM for new pixels, and keeps the number of pieces low. */

#include <linux/slab.h>

#include "bt81x_compose.h"
#include "bt81x_regs.h"

#define BT81X_RAM_PIXELS	(BT81X_RAM_G_SIZE / sizeof(u16))
/* Each piece raises the price of all, so that a long list is tidied more eagerly. */
#define BT81X_CROWDING_COST	4
/* A new piece that scrolls should have free RAM to grow into for so many frames. */
#define BT81X_GROWTH_FRAMES	8
/* Limits on the work for one frame. */
#define BT81X_MAX_PLACINGS	64
#define BT81X_TIDIED_PIECES	16
/* As a rule, no more is saved than by a piece that fills a hole. */
#define BT81X_MOST_SAVED	5
/* Up to so many, the RAM beside each is always worth a look. */
#define BT81X_FEW_PIECES	12

/**
 * struct bt81x_search - the search for a rectangle's place in RAM
 * @rect: the rectangle
 * @move: the move that uncovered it, or NULL
 * @slots: those that the rest of the layout uses
 * @anywhere: the most that its pixels cost
 * @cost: of the best place so far, with the pieces that it adds
 * @offset: that place; like @cost, INT_MAX for none
 */
struct bt81x_search {
	struct drm_rect rect;
	const struct gram_move *move;
	unsigned int slots;
	int anywhere;
	int cost;
	int offset;
};

static int bt81x_piece_price(const struct bt81x_compositor *comp)
{
	return BT81X_PIECE_COST + BT81X_CROWDING_COST * comp->next.count;
}

/* A bit for each slot that a piece reaches into, and one more for the RAM after the slots. */
static unsigned int bt81x_piece_slots(const struct bt81x_compositor *comp,
				      const struct bt81x_piece *piece)
{
	unsigned int first = bt81x_piece_start(piece, bt81x_width(comp)) / bt81x_slot_size(comp);
	unsigned int last = (bt81x_piece_end(piece, bt81x_width(comp)) - 1) / bt81x_slot_size(comp);

	return GENMASK(min(last, comp->slots), min(first, comp->slots));
}

static unsigned int bt81x_layout_slots(const struct bt81x_compositor *comp,
				       const struct bt81x_layout *layout)
{
	const struct bt81x_piece *piece;
	unsigned int slots = 0;

	for (piece = layout->pieces; piece < bt81x_end(layout); piece++)
		slots |= bt81x_piece_slots(comp, piece);

	return slots;
}

/* Whether a piece may be written, for a layout that also uses @slots. */
static bool bt81x_is_free(const struct bt81x_compositor *comp, const struct bt81x_piece *piece,
			  unsigned int slots)
{
	unsigned int own, all = GENMASK(comp->slots - 1, 0);
	int width = bt81x_width(comp);

	if (bt81x_piece_start(piece, width) < 0 ||
	    bt81x_piece_end(piece, width) > comp->plan.ram.size)
		return false;

	/* With one slot there may be no other RAM than that of the last picture. */
	if (comp->slots == 1)
		return !bt81x_layout_users(&comp->next, width, piece, 1);

	own = bt81x_piece_slots(comp, piece);

	return !(own & comp->leaving) && ((own | slots) & all) != all &&
	       !bt81x_layout_users(&comp->shown, width, piece, 1) &&
	       !bt81x_layout_users(&comp->fresh, width, piece, 1);
}

/* By how many pieces the next layout grows with one more. It can shrink too. */
static int bt81x_added_pieces(struct bt81x_compositor *comp, const struct bt81x_piece *piece)
{
	struct bt81x_layout *trial = &comp->trial;
	const struct bt81x_piece *other;
	int before;

	bt81x_layout_clear(trial);
	for (other = comp->next.pieces; other < bt81x_end(&comp->next); other++)
		if (bt81x_same_place(other, piece))
			trial->pieces[trial->count++] = *other;

	before = trial->count;
	bt81x_layout_add(trial, *piece);

	return trial->count - before;
}

/* @bias is added to the cost. It decides between places that are otherwise alike. */
static void bt81x_try(struct bt81x_compositor *comp, struct bt81x_search *search, int offset,
		      int bias)
{
	struct bt81x_piece piece = { search->rect, offset };
	int cost;

	if (offset == search->offset || !bt81x_is_free(comp, &piece, search->slots))
		return;

	cost = bias + bt81x_added_pieces(comp, &piece) * bt81x_piece_price(comp);
	if (cost >= search->cost)
		return;

	cost += bt81x_guess_writes(&comp->plan, &piece,
				   min_t(s64, search->anywhere, (s64)search->cost - cost));
	if (cost < search->cost) {
		search->cost = cost;
		search->offset = offset;
	}
}

static bool bt81x_has_moved(const struct bt81x_search *search, const struct bt81x_piece *piece)
{
	return search->move && bt81x_rects_overlap(&piece->rect, &search->move->to);
}

/*
 * Tries to continue each piece that the rectangle touches. What a window
 * uncovers could continue the window too, but belongs to the still background.
 */
static void bt81x_try_neighbours(struct bt81x_compositor *comp, struct bt81x_search *search,
				 const struct bt81x_layout *layout)
{
	const struct drm_rect *rect = &search->rect;
	/* A strip may come in parts, of which the outer one does not touch what has moved. */
	int dx = search->move ? abs(search->move->dx) + 1 : 1;
	int dy = search->move ? abs(search->move->dy) + 1 : 1;
	struct drm_rect around = { rect->x1 - dx, rect->y1 - dy, rect->x2 + dx, rect->y2 + dy };
	const struct bt81x_piece *other;

	for (other = layout->pieces; other < bt81x_end(layout); other++)
		if (bt81x_rects_overlap(&other->rect, &around) && !other->packed)
			bt81x_try(comp, search, other->offset, bt81x_has_moved(search, other));
}

/* Tries a place for a new piece, which the strips of the next frames should be able to continue. */
static void bt81x_try_apart(struct bt81x_compositor *comp, struct bt81x_search *search, int offset)
{
	struct bt81x_piece grown = { search->rect, offset };
	const struct gram_move *move = search->move;
	struct drm_rect last = search->rect;
	int room = bt81x_width(comp) - drm_rect_width(&last);
	bool cramped = false;

	if (move) {
		drm_rect_translate(&last, clamp(-move->dx * BT81X_GROWTH_FRAMES, -room, room),
				   -move->dy * BT81X_GROWTH_FRAMES);
		gram_rect_include(&grown.rect, &last);
		cramped = !bt81x_is_free(comp, &grown, search->slots);
	}

	bt81x_try(comp, search, offset, cramped ? BT81X_PIECE_COST : 2);
}

/* Tries the rectangle's own columns, in the RAM between two addresses at the end it grows from. */
static void bt81x_try_edge(struct bt81x_compositor *comp, struct bt81x_search *search, int start,
			   int end)
{
	int rows, width = bt81x_width(comp);

	if (search->move && search->move->dy > 0)
		rows = end / width - search->rect.y2;
	else
		rows = DIV_ROUND_UP(start, width) - search->rect.y1;

	bt81x_try_apart(comp, search, rows * width);
}

/* Tries the RAM that borders on each piece of a layout. */
static void bt81x_try_gaps(struct bt81x_compositor *comp, struct bt81x_search *search,
			   const struct bt81x_layout *layout)
{
	const struct bt81x_piece *other;
	int width = bt81x_width(comp);

	for (other = layout->pieces; other < bt81x_end(layout); other++)
		bt81x_try_edge(comp, search, bt81x_piece_end(other, width),
			       bt81x_piece_start(other, width));
}

/* Returns whether there is a place. */
static bool bt81x_find_place(struct bt81x_compositor *comp, struct bt81x_search *search)
{
	int slot, size = bt81x_slot_size(comp);

	search->cost = INT_MAX;
	search->offset = INT_MAX;
	bt81x_try_neighbours(comp, search, &comp->next);
	if (comp->slots == 1)
		bt81x_try_neighbours(comp, search, &comp->plan.sources);

	/* Where a whole frame would have it, RAM often holds nearly the same pixels. */
	for (slot = 0; slot < comp->slots; slot++)
		bt81x_try_apart(comp, search, slot * size);
	if (bt81x_area(&search->rect) == size)
		return search->cost != INT_MAX;

	for (slot = 0; search->move && slot < comp->slots; slot++)
		bt81x_try_edge(comp, search, slot * size, (slot + 1) * size);

	if (search->cost == INT_MAX || (search->move && comp->shown.count <= BT81X_FEW_PIECES)) {
		bt81x_try_edge(comp, search, 0, size);
		bt81x_try_edge(comp, search, comp->slots * size, comp->plan.ram.size);
		bt81x_try_gaps(comp, search, comp->slots == 1 ? &comp->next : &comp->shown);
	}

	return search->cost != INT_MAX;
}

static void bt81x_cut(struct bt81x_compositor *comp, const struct drm_rect *rect)
{
	bt81x_layout_cut(&comp->next, rect);
	bt81x_layout_cut(&comp->fresh, rect);
}

static void bt81x_put(struct bt81x_compositor *comp, struct bt81x_piece piece)
{
	bt81x_layout_add(&comp->next, piece);
	bt81x_layout_add(&comp->fresh, piece);
}

/*
 * Packs a narrow strip that compresses well, such as a line of a rotated console.
 * Each one stays a piece, in every list until it has crossed the screen.
 */
static bool bt81x_pack(struct bt81x_compositor *comp, const struct bt81x_search *search)
{
	const struct drm_rect *rect = &search->rect;
	struct bt81x_piece piece = { *rect, .packed = drm_rect_width(rect) };
	int strips, start, limit, width = bt81x_width(comp);
	unsigned int i;

	if (!search->move || !search->move->dx || search->move->dy || piece.packed == width)
		return false;

	strips = drm_rect_width(&search->move->to) / abs(search->move->dx);
	limit = search->anywhere / 2 - strips * BT81X_LIST_COST;
	if (max_t(unsigned int, strips, comp->next.count) > comp->max_pieces / 2 ||
	    bt81x_guess_inflate(&comp->plan, rect, limit) == limit)
		return false;

	/* In the first free rows that follow a piece, or begin a slot. */
	for (i = 0; i < comp->shown.count + comp->slots; i++) {
		start = i < comp->shown.count ? bt81x_piece_end(&comp->shown.pieces[i], width) :
						(i - comp->shown.count) * bt81x_slot_size(comp);
		start = DIV_ROUND_UP(start, width) * width;
		piece.offset = start - rect->y1 * piece.packed - rect->x1;
		if (bt81x_is_free(comp, &piece, search->slots)) {
			bt81x_put(comp, piece);
			return true;
		}
	}

	return false;
}

static bool bt81x_place(struct bt81x_compositor *comp, struct bt81x_search *search)
{
	bt81x_cut(comp, &search->rect);
	search->slots = bt81x_layout_slots(comp, &comp->next);
	search->anywhere = bt81x_guess_anywhere(&comp->plan, &search->rect, INT_MAX);
	if (bt81x_pack(comp, search))
		return true;
	if (!bt81x_find_place(comp, search))
		return false;

	bt81x_put(comp, (struct bt81x_piece){ search->rect, search->offset });

	return true;
}

/* The first move after @move, or the first of all for NULL, that has left some of @rect. */
static const struct gram_move *bt81x_uncovered_by(const struct gram_shadow *shadow,
						  const struct gram_move *move,
						  const struct drm_rect *rect)
{
	struct drm_rect from;

	for (move = move ? move + 1 : shadow->moves; move < shadow->moves + shadow->num_moves;
	     move++) {
		from = bt81x_move_source(move);
		if ((move->dx || move->dy) && bt81x_rects_overlap(&from, rect))
			return move;
	}

	return NULL;
}

/* Splits the search's rectangle at a column or a line within it. The rest waits for its turn. */
static bool bt81x_split(struct bt81x_compositor *comp, struct drm_rect *rect, bool column, int at)
{
	struct drm_rect *rest = &comp->boxes[comp->num_boxes];

	if (comp->num_boxes == ARRAY_SIZE(comp->boxes) ||
	    (column ? at <= rect->x1 || at >= rect->x2 : at <= rect->y1 || at >= rect->y2))
		return false;

	comp->num_boxes++;
	*rest = *rect;
	if (column) {
		rect->x2 = at;
		rest->x1 = at;
	} else {
		rect->y2 = at;
		rest->y1 = at;
	}

	return true;
}

/* Panes side by side move at their own speeds, so each needs its own part of a strip. */
static void bt81x_split_panes(struct bt81x_compositor *comp, struct bt81x_search *search)
{
	const struct gram_move *one, *two;
	struct drm_rect a, b;

	for (;;) {
		one = bt81x_uncovered_by(comp->shadow, NULL, &search->rect);
		two = one ? bt81x_uncovered_by(comp->shadow, one, &search->rect) : NULL;
		search->move = one;
		if (!two)
			return;

		a = bt81x_move_source(one);
		b = bt81x_move_source(two);
		if (!one->dx && !two->dx && (a.x2 <= b.x1 || b.x2 <= a.x1) &&
		    bt81x_split(comp, &search->rect, true, max(a.x1, b.x1)))
			continue;
		if (one->dy || two->dy || (a.y2 > b.y1 && b.y2 > a.y1) ||
		    !bt81x_split(comp, &search->rect, false, max(a.y1, b.y1)))
			return;
	}
}

/*
 * In a diagonal move, each piece has to grow by its own part of a strip. If one
 * took it all, the border between two pieces would gain a step in every frame.
 */
static void bt81x_split_strip(struct bt81x_compositor *comp, struct bt81x_search *search)
{
	struct drm_rect *rect = &search->rect;
	bool flat = drm_rect_width(rect) > drm_rect_height(rect);
	const struct bt81x_piece *other;
	int at = INT_MAX;

	if (!search->move || !search->move->dx || !search->move->dy)
		return;

	for (other = comp->next.pieces; other < bt81x_end(&comp->next); other++) {
		const struct drm_rect *its = &other->rect;

		if (!bt81x_has_moved(search, other))
			continue;
		if (flat && (its->y2 == rect->y1 || its->y1 == rect->y2) && its->x2 > rect->x1)
			at = min(at, its->x2);
		if (!flat && (its->x2 == rect->x1 || its->x1 == rect->x2) && its->y2 > rect->y1)
			at = min(at, its->y2);
	}

	bt81x_split(comp, rect, flat, at);
}

/* In a loop or a pattern, what comes in at one edge is what left at the other, and still in RAM. */
static bool bt81x_wrap_around(struct bt81x_compositor *comp, const struct bt81x_search *search)
{
	const struct gram_move *move = search->move;
	struct bt81x_piece piece = { search->rect };
	struct drm_rect from = search->rect;
	const struct bt81x_piece *old;
	int dx, dy;

	if (!move || (move->dx && move->dy))
		return false;

	dx = move->dx ? (move->dx < 0 ? -1 : 1) * drm_rect_width(&move->to) : 0;
	dy = move->dy ? (move->dy < 0 ? -1 : 1) * drm_rect_height(&move->to) : 0;
	drm_rect_translate(&from, dx, dy);

	for (old = comp->shown.pieces; old < bt81x_end(&comp->shown); old++) {
		if (!bt81x_rect_contains(&old->rect, &from) || old->packed)
			continue;

		piece.offset = old->offset + dy * bt81x_width(comp) + dx;
		if (comp->slots == 1 || !bt81x_is_in_ram(&comp->plan, &piece))
			break;

		bt81x_cut(comp, &piece.rect);
		bt81x_layout_add(&comp->next, piece);
		return true;
	}

	return false;
}

/* Returns whether there was room for all. */
static bool bt81x_place_boxes(struct bt81x_compositor *comp)
{
	struct bt81x_search search;
	struct drm_rect *rect = &search.rect;
	unsigned int i;

	for (i = 0; i < comp->num_boxes; i++)
		bt81x_cut(comp, &comp->boxes[i]);

	for (i = 0; comp->num_boxes && i < BT81X_MAX_PLACINGS; i++) {
		*rect = comp->boxes[--comp->num_boxes];
		bt81x_split_panes(comp, &search);
		bt81x_split_strip(comp, &search);
		if (bt81x_wrap_around(comp, &search))
			continue;

		while (!bt81x_place(comp, &search))
			if (!bt81x_split(comp, rect, false, (rect->y1 + rect->y2) / 2))
				return false;
	}

	return !comp->num_boxes;
}

/* Stores a piece anew where it continues a neighbour, if the pieces saved are worth that. */
static void bt81x_tidy_piece(struct bt81x_compositor *comp, unsigned int index)
{
	struct bt81x_piece piece = comp->next.pieces[index];
	struct bt81x_search search = {
		.rect = piece.rect,
		.slots = bt81x_layout_slots(comp, &comp->next),
		.cost = bt81x_piece_price(comp),
		.offset = INT_MAX,
	};
	int most = BT81X_MOST_SAVED * search.cost;

	search.anywhere = bt81x_guess_anywhere(&comp->plan, &piece.rect, most);
	if (search.anywhere == most)
		search.anywhere = INT_MAX;

	bt81x_layout_cut(&comp->next, &piece.rect);
	bt81x_try_neighbours(comp, &search, &comp->next);

	if (search.offset == INT_MAX) {
		bt81x_layout_add(&comp->next, piece);
		swap(comp->next.pieces[index], comp->next.pieces[comp->next.count - 1]);
	} else {
		bt81x_layout_cut(&comp->fresh, &piece.rect);
		bt81x_put(comp, (struct bt81x_piece){ search.rect, search.offset });
	}
}

static void bt81x_tidy(struct bt81x_compositor *comp)
{
	unsigned int i;

	for (i = 0; i < min_t(unsigned int, comp->next.count, BT81X_TIDIED_PIECES); i++)
		if (comp->next.count > 1)
			bt81x_tidy_piece(comp, comp->turn++ % comp->next.count);
}

static bool bt81x_can_be_shown(const struct bt81x_compositor *comp)
{
	const struct bt81x_piece *piece;
	int width = bt81x_width(comp);

	/* A bitmap has whole strides, and must lie in RAM_G. The last slot may end too late. */
	for (piece = comp->next.pieces; piece < bt81x_end(&comp->next); piece++)
		if (bt81x_row_start(piece, width, piece->rect.y2) > BT81X_RAM_PIXELS)
			return false;

	return comp->next.count <= comp->max_pieces && !comp->next.overflowed &&
	       !comp->fresh.overflowed;
}

static void bt81x_apply_moves(struct bt81x_compositor *comp)
{
	struct bt81x_layout *moved = &comp->plan.sources;
	unsigned int i;

	bt81x_layout_copy(moved, &comp->shown);
	for (i = 0; i < comp->shadow->num_moves; i++)
		bt81x_layout_move(moved, &comp->shown, bt81x_width(comp), &comp->shadow->moves[i]);

	bt81x_layout_copy(&comp->next, moved);
	bt81x_layout_clear(&comp->fresh);
}

/**
 * bt81x_compose - make the layout for a flip to the shadow's frame
 * @comp: the compositor
 *
 * Return: whether there is one. That is certain if &bt81x_compositor.leaving is 0.
 */
bool bt81x_compose(struct bt81x_compositor *comp)
{
	const struct gram_frame *frame = comp->plan.frame;
	struct bt81x_search whole = { .rect = { 0, 0, frame->width, frame->height } };

	bt81x_apply_moves(comp);

	if (comp->shadow->changed < bt81x_slot_size(comp)) {
		bt81x_find_boxes(comp);
		if (bt81x_place_boxes(comp)) {
			bt81x_tidy(comp);
			if (bt81x_can_be_shown(comp))
				return true;
		}
	}

	bt81x_layout_clear(&comp->next);
	bt81x_layout_clear(&comp->fresh);

	return bt81x_place(comp, &whole);
}

/**
 * bt81x_compose_in_place - keep the layout, and have the changes written to what it shows
 * @comp: the compositor, whose shadow has not moved
 *
 * Return: whether that is possible. After a move, two pieces can show the same RAM.
 */
bool bt81x_compose_in_place(struct bt81x_compositor *comp)
{
	const struct bt81x_piece *piece;
	struct bt81x_piece part;
	unsigned int i;

	bt81x_apply_moves(comp);
	bt81x_layout_clear(&comp->plan.sources);
	bt81x_find_boxes(comp);

	for (i = 0; i < comp->num_boxes; i++) {
		bt81x_layout_cut(&comp->fresh, &comp->boxes[i]);
		for (piece = comp->shown.pieces; piece < bt81x_end(&comp->shown); piece++) {
			part = *piece;
			if (!drm_rect_intersect(&part.rect, &comp->boxes[i]))
				continue;
			if (bt81x_layout_users(&comp->shown, bt81x_width(comp), &part, 2) == 2)
				return false;
			bt81x_layout_add(&comp->fresh, part);
		}
	}

	return !comp->fresh.overflowed;
}

/* Notes that the next layout is in RAM, and that its list is about to be sent. */
void bt81x_compositor_advance(struct bt81x_compositor *comp)
{
	comp->leaving = bt81x_layout_slots(comp, &comp->shown);
	bt81x_layout_copy(&comp->shown, &comp->next);
}

static bool bt81x_is_unused(const struct bt81x_compositor *comp, int start, int count)
{
	const struct bt81x_piece *piece;
	int width = bt81x_width(comp);

	for (piece = comp->shown.pieces; piece < bt81x_end(&comp->shown); piece++)
		if (bt81x_piece_start(piece, width) < start + count &&
		    bt81x_piece_end(piece, width) > start)
			return false;

	return start + count <= comp->plan.ram.size;
}

/**
 * bt81x_compositor_borrow - find RAM_G that is not shown, for use until the next upload
 * @comp: the compositor, with no swap pending; it forgets what was there
 * @bytes: how much
 *
 * Return: its address in bytes, which is a multiple of 4, or -ENOSPC.
 */
int bt81x_compositor_borrow(struct bt81x_compositor *comp, unsigned int bytes)
{
	int start = 0, count = DIV_ROUND_UP(bytes, sizeof(u16));
	unsigned int i = 0;

	while (!bt81x_is_unused(comp, start, count)) {
		if (i == comp->shown.count)
			return -ENOSPC;
		start = bt81x_piece_end(&comp->shown.pieces[i++], bt81x_width(comp));
		start += start % 2;
	}
	bt81x_ram_forget(&comp->plan.ram, start, count);

	return start * sizeof(u16);
}

/* Returns 0 or -ENOMEM. Either way, bt81x_compositor_fini() must follow. */
int bt81x_compositor_init(struct bt81x_compositor *comp, const struct gram_shadow *shadow,
			  unsigned int width, unsigned int height, unsigned int max_pieces)
{
	/* The end of RAM is for a bitmap's last stride and the bus's test, unless slots need it. */
	unsigned int spare = max_t(unsigned int, width, BT81X_SCRATCH_BYTES / sizeof(u16));
	unsigned int slots = min_t(unsigned int, BT81X_RAM_PIXELS / (width * height),
				   BT81X_MAX_SLOTS);

	comp->shadow = shadow;
	comp->slots = slots;
	comp->max_pieces = max_pieces;
	comp->plan.frame = &shadow->frame;
	comp->plan.steps = kvcalloc(height, sizeof(*comp->plan.steps), GFP_KERNEL);
	if (!comp->plan.steps)
		return -ENOMEM;

	return bt81x_ram_init(&comp->plan.ram, max_t(unsigned int, BT81X_RAM_PIXELS - spare,
						     slots * width * height));
}

void bt81x_compositor_fini(struct bt81x_compositor *comp)
{
	bt81x_ram_fini(&comp->plan.ram);
	kvfree(comp->plan.steps);
}
