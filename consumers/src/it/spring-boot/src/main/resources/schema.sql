create table if not exists orders (id int primary key, item varchar(100) not null);
create table if not exists shipments (id int primary key references orders, request varchar(100));
