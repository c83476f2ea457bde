//! Macros that compile only while an item keeps its shape. None runs any code.

use std::marker::PhantomData;

/// Compiles only if both are of one type; unlike an assignment, it allows no coercion.
pub const fn same<T: ?Sized>(_: PhantomData<T>, _: PhantomData<T>) {}

/// Bind the result before comparing it: an expected type would let a `Box<T>` pass for a `T`.
pub const fn type_of<T>(_: &T) -> PhantomData<T> {
    PhantomData
}

/// Constants by their types, and functions by the pointers that they coerce to.
macro_rules! values {
    ($($value:path: $type:ty;)*) => { $(const _: $type = $value;)* };
}

/// Functions that a pointer would pin only in part: generic ones, and those that are `const`.
macro_rules! calls {
    ($([$($head:tt)*] $function:path [$($name:ident: $type:ty),*] -> $result:ty;)*) => {$(
        const _: () = {
            #[allow(dead_code, clippy::unused_unit)]
            $($head)* ($($name: $type),*) -> $result {
                $function($($name),*)
            }
        };
    )*};
}

/// Pairs of names for one type.
macro_rules! aliases {
    ($($alias:ty = $type:ty;)*) => {$(
        const _: () = crate::pins::same::<$type>(
            std::marker::PhantomData::<$alias>,
            std::marker::PhantomData,
        );
    )*};
}

/// The traits that each of some types has.
macro_rules! traits {
    ($($($type:ty),+: [$($bounds:tt)*];)*) => {$(
        const _: () = {
            const fn has<T: $($bounds)*>() {}
            $(has::<$type>();)+
        };
    )*};
}

/// The public fields of structs that users cannot write out.
macro_rules! fields {
    ($($struct:ty { $($field:tt: $type:ty),* })*) => {$(
        const _: fn(&$struct) = |value| {
            $(
                let found = crate::pins::type_of(&value.$field);
                crate::pins::same::<$type>(found, Default::default());
            )*
        };
    )*};
}

/// Structs that users can write out, and which so can gain no field.
macro_rules! literals {
    ($($struct:ident { $($field:ident: $type:ty),* })*) => {$(
        fields!($struct { $($field: $type),* });
        const _: fn($($type),*) -> $struct = |$($field),*| $struct { $($field),* };
    )*};
}

/// Variants that users can build and match. A `closed` enum can gain no other.
macro_rules! variants {
    ($($kind:ident $enum:ident {
        $($variant:ident $(($($item:ty),*))? $({ $($field:ident: $type:ty),* })?),*
    })*) => {$(
        $(variants!(@build $enum $variant $(($($item),*))? $({ $($field: $type),* })?);)*
        variants!(@match $kind $enum $($variant)*);
    )*};
    (@build $enum:ident $variant:ident) => {
        const _: $enum = $enum::$variant;
    };
    (@build $enum:ident $variant:ident ($($item:ty),*)) => {
        const _: fn($($item),*) -> $enum = $enum::$variant;
    };
    (@build $enum:ident $variant:ident { $($field:ident: $type:ty),* }) => {
        const _: fn($($type),*) -> $enum = |$($field),*| $enum::$variant { $($field),* };
    };
    (@match closed $enum:ident $($variant:ident)*) => {
        const _: fn(&$enum) = |value| match value { $($enum::$variant { .. } => ()),* };
    };
    (@match open $enum:ident $($variant:ident)*) => {
        const _: fn(&$enum) -> bool = |value| matches!(value, $($enum::$variant { .. })|*);
    };
}

/// The fields of variants that users can match but not build.
macro_rules! variant_fields {
    ($($enum:ident::$variant:ident { $($field:ident: $type:ty),* })*) => {$(
        const _: fn(&$enum) = |value| {
            if let $enum::$variant { $($field,)* .. } = value {
                $(
                    let found = crate::pins::type_of($field);
                    crate::pins::same::<$type>(found, Default::default());
                )*
            }
        };
    )*};
}
